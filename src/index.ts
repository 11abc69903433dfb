import path from "node:path";
import type { Diagnostic } from "./diagnostic.ts";
import { Engine } from "./engine.ts";
import { type Flags, type LoweringFlags, resolveLowering, resolveOptions, settingsFor } from "./config/options.ts";
import { Project } from "./project/project.ts";
import type { BuildResult } from "./output/result.ts";
import { type SourceMap, sourceMapFor } from "./output/source-map.ts";
import { TextHost } from "./input/text-host.ts";

export type { Diagnostic, Location, RelatedLocation } from "./diagnostic.ts";
export { UsageError } from "./system/errors.ts";
export type { BuildResult, BuiltFile, Change } from "./output/result.ts";
export type { SourceMap } from "./output/source-map.ts";
export type { Rule, Severities, Severity } from "./rules.ts";

export interface LowerSourceOptions extends LoweringFlags {
  /** Names the text in diagnostics and in the map. A name that ends in `.pyi` makes it a stub. */
  fileName?: string;
}

export interface LowerSourceResult {
  code: string;
  /** Absent when `code` is the text that was given. */
  map: SourceMap | undefined;
  diagnostics: Diagnostic[];
}

export type LowerProjectOptions = Omit<Flags, "checkers">;

/** Lowers one module's text in memory. Its imports are found in the standard library, `searchPaths` and `python`. */
export function lowerSource(text: string, options: LowerSourceOptions = {}): LowerSourceResult {
  const { fileName = "source.py" } = options;
  const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
  const host = new TextHost(path.basename(fileName), text.slice(mark.length));
  const engine = new Engine(host, settingsFor(resolveLowering(options, host.root, [])), [host.file]);
  const { diagnostics, output } = engine.lower(host.file);
  const renamed = <T extends { file: string }>(place: T) =>
    place.file === host.file ? { ...place, file: fileName } : place;
  return {
    code: output ? mark + output.code : text,
    map: output && sourceMapFor(fileName, output.mappings),
    diagnostics: diagnostics.map((each) => ({ ...renamed(each), related: each.related.map(renamed) })),
  };
}

/** Does what `protomerge IN OUT` does. Throws a `UsageError` where the command exits with 2. */
export function lowerProject(options: LowerProjectOptions = {}): BuildResult {
  const result = new Project(resolveOptions(options)).buildOnce();
  // The project makes these on request, and a caller gets plain data.
  for (const file of result.files) file.lowered &&= { code: file.lowered.code, mappings: file.lowered.mappings };
  return result;
}
