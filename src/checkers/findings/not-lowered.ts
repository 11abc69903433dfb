// Reports the intersections that a checker read as they are written, and so did not check.
import type { Diagnostic } from "../../diagnostic.ts";
import { Engine } from "../../engine.ts";
import { splitLines } from "../../input/lines.ts";
import { lowerFile } from "../../input/lower-file.ts";
import { RULES } from "../../rules.ts";
import { commonFolder } from "../../system/paths.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { ignoredAmong } from "../scope/ignored.ts";
import type { CheckScope } from "../scope/scope.ts";

const CAUSES = {
  excluded: {
    cause: "protomerge's `include` or `exclude` leaves its file out",
    help: "let protomerge lower the file, or keep the checker from reading it",
  },
  installed: {
    cause: "its package is installed",
    help: "install the package as editable, or build it with `protomerge.build`",
  },
  unforeseen: {
    cause: "protomerge did not expect the checker to read its file here",
    help: "name the file, or its folder, before the --",
  },
};

/** The first intersection in each of these files that has one. */
function firstIntersections(files: readonly string[], { host, settings }: CheckScope) {
  if (files.length === 0) return [];
  const root = commonFolder([settings.root, ...files]);
  // The `run` target has no hints, so it changes only the files that write an intersection.
  const engine = new Engine(host, { ...settings, root, target: "run" }, files);
  return files.flatMap((file) => {
    const result = host.withSource(file, (source) => ({ source, ...lowerFile(file, source, engine, settings) }));
    if (!result) return [];
    const { source, output, diagnostics } = result;
    const edit = output?.edits.find(({ start, end }) => /^[^#]*[&[]/.test(source.text.slice(start, end)));
    if (!edit) return diagnostics.filter(({ severity }) => severity === "error").slice(0, 1);
    const [before, through] = [
      splitLines(source.text.slice(0, edit.start)),
      splitLines(source.text.slice(0, edit.end)),
    ];
    const columnAfter = (lines: string[]) => [...lines.at(-1)!].length + 1;
    return {
      file,
      line: before.length,
      column: columnAfter(before),
      endLine: through.length,
      endColumn: columnAfter(through),
    };
  });
}

/** `reported` are the files that a checker saw unlowered, and reported on without finding an error. */
export function notLowered(scope: CheckScope, reported: readonly string[], plan: CheckPlan): Diagnostic[] {
  const rule = "not-lowered";
  const severity = scope.settings.severities[rule] ?? RULES[rule];
  if (severity === "off") return [];
  const { excluded, installed } = scope.unloweredFiles();
  const known = new Set([...excluded, ...installed]);
  const ignored = ignoredAmong(excluded, plan);
  const imported = ignored.size > 0 ? scope.importedFiles() : undefined;
  const groups = {
    excluded: excluded.filter((file) => !ignored.has(file) || imported?.has(file)),
    // A library that uses ty's own `Intersection` has its own answer for the other checkers.
    installed: installed.filter((file) => !scope.host.hold(file)?.mayHold("ty_extensions")),
    unforeseen: [...new Set(reported)].filter((file) => !known.has(file)),
  };
  return (["excluded", "installed", "unforeseen"] as const).flatMap((kind) => {
    const { cause, help } = CAUSES[kind];
    const message = `the checker reads this intersection unlowered, because ${cause}`;
    return firstIntersections(groups[kind], scope).map(({ file, line, column, endLine, endColumn }) => ({
      ...{ file, line, column, endLine, endColumn },
      ...{ severity, rule, message, help, origin: "protomerge", related: [] },
    }));
  });
}
