// The snapshot: what lowering makes of the project at one moment, as python/run_hook/_protomerge_snapshot.py reads it.
// It is UTF-8 fields with a NUL between them, so that Python needs to import no parser. No lowered text holds a NUL.
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { CachedEngine } from "../cache/cached-engine.ts";
import { saveInCache, Store } from "../cache/store.ts";
import { settingsFor } from "../config/options.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { type Edit, Engine } from "../engine.ts";
import { DiskHost } from "../input/disk-host.ts";
import { type LoweredFile, lowerFile } from "../input/lower-file.ts";
import type { SourceFile } from "../input/source-file.ts";
import type { Progress } from "../project/project.ts";
import { realPath } from "../system/paths.ts";
import type { RunPlan } from "./plan.ts";
import { sourcesOf } from "./sources.ts";

type ShowErrors = (errors: Diagnostic[]) => string;

/** Packaging tools leave out a folder of this name. */
const FOLDER = "__pycache__/run";
/** The indentation of a line that starts a marker's import, rename or export. Lowering drops no other statement. */
const STATEMENT_LINE = /^[ \t]*(?=(from|import)\s|\w+\s*=|__all__)/;

const counted = (fields: readonly string[]) => [String(fields.length), ...fields];

/** A dropped statement would count as missed in coverage, so one that does nothing takes its place. */
function fillerFor(line: string): string {
  const indent = STATEMENT_LINE.exec(line)?.[0];
  return indent === undefined ? "" : `${indent}() = ()\n`;
}

/** A text in threes: what is kept, what is removed after it, and what is inserted there. */
function piecesOf(text: string, edits: readonly Edit[]): string[] {
  const pieces = edits.flatMap(({ start, end, text: inserted }, index) => {
    const [kept, removed] = [text.slice(edits[index - 1]?.end ?? 0, start), text.slice(start, end)];
    if (inserted || !removed.endsWith("\n")) return [kept, removed, inserted];
    return removed.split(/(?<=\n)/).flatMap((line, count) => [count === 0 ? kept : "", line, fillerFor(line)]);
  });
  return [...pieces, text.slice(edits.at(-1)?.end ?? 0), "", ""];
}

/** Nothing for a file that Python can load as it is. */
function fieldsOf(file: string, source: SourceFile, { diagnostics, output }: LoweredFile, show: ShowErrors): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (!output && errors.length === 0) return [];
  const name = path.join(realPath(path.dirname(file)), path.basename(file));
  const { data } = source.content;
  const checksum = crc32(typeof data === "string" ? fs.readFileSync(file) : data);
  const pieces = output && errors.length === 0 ? piecesOf(source.text, output.edits) : [];
  return [name, String(checksum), show(errors).trimEnd(), ...counted(pieces)];
}

export function takeSnapshot(plan: RunPlan, show: ShowErrors, onProgress?: Progress): string {
  const { options, folders, root, importRoots, sitePackages, addedPath } = plan;
  const settings = { ...settingsFor(options), root, searchPaths: importRoots, sitePackages: () => sitePackages };
  const [host, files] = [new DiskHost(), sourcesOf(plan)];
  const cached = options.cache && new CachedEngine(host, settings, files, new Store(options.cache, folders, settings));
  const engine = cached || new Engine(host, settings, files);
  const modules = files.flatMap((file, index) => {
    onProgress?.(index, files.length);
    const describe = (source: SourceFile) => fieldsOf(file, source, lowerFile(file, source, engine, settings), show);
    return host.withSource(file, describe) ?? [];
  });
  if (cached) cached.save();
  // Whatever changed before this process started has been read.
  const time = String(Date.now() / 1000 - process.uptime());
  return [time, addedPath ?? "", ...counted(folders), ...counted(files), ...modules].join("\0");
}

/** Gives the file, beside which the hook keeps its bytecode. Without one, each Python process asks for a snapshot. */
export function saveSnapshot(plan: RunPlan, snapshot: string): string | undefined {
  const { cache } = plan.options;
  return cache && saveInCache(cache, FOLDER, crc32(JSON.stringify(plan)).toString(16), [Buffer.from(snapshot)]);
}
