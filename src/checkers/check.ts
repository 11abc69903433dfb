// `protomerge check`: lower the project, run each checker on a mirror of it, and map its findings back.
import type { Diagnostic } from "../diagnostic.ts";
import { Engine, type Lowerer } from "../engine.ts";
import { CachedEngine } from "../cache/cached-engine.ts";
import { Store } from "../cache/store.ts";
import { contains } from "../system/paths.ts";
import { lowerFile, type LoweredFile } from "../input/lower-file.ts";
import type { Progress } from "../project/project.ts";
import { inCells } from "./findings/cells.ts";
import { notLowered } from "./findings/not-lowered.ts";
import { ignoredAmong } from "./scope/ignored.ts";
import type { CheckPlan } from "./plan/plan.ts";
import { runChecker, type CheckerResult } from "./run.ts";
import type { CheckScope } from "./scope/scope.ts";
import { inputsOf } from "./plan/request.ts";
import { inWorkFolder } from "./mirror/work-folder.ts";

export { planCheck, type CheckPlan } from "./plan/plan.ts";

export interface CheckResult {
  /** The diagnostics of protomerge and of the checkers, sorted by file and place. */
  diagnostics: Diagnostic[];
  verdicts: CheckerResult[];
  notices: string[];
}

/** The files that lowering changes or finds fault with. */
function lowerAll(
  files: readonly string[],
  { host, settings }: CheckScope,
  engine: Lowerer,
  onProgress?: Progress,
): Map<string, LoweredFile> {
  const results = new Map<string, LoweredFile>();
  files.forEach((file, index) => {
    onProgress?.(index, files.length);
    const result = host.withSource(file, (source) => lowerFile(file, source, engine, settings));
    if (result && (result.output || result.diagnostics.length > 0)) results.set(file, result);
  });
  return results;
}

/**
 * protomerge's diagnostics on the files that are checked, and its errors in those that they import: a faulty
 * intersection becomes `Any`, which would hide the faults of its users.
 */
function ownDiagnostics(results: ReadonlyMap<string, LoweredFile>, plan: CheckPlan, scope: CheckScope): Diagnostic[] {
  const faulty = [...results.keys()].filter((file) => results.get(file)!.diagnostics.length > 0);
  if (faulty.length === 0) return [];
  const isNamed = (file: string) => inputsOf(plan.request).some((input) => contains(input, file));
  const ignored = ignoredAmong(
    faulty.filter((file) => !isNamed(file)),
    plan,
  );
  const imported = scope.importedFiles();
  return faulty.flatMap((file) => {
    const { diagnostics } = results.get(file)!;
    if (scope.isReported(file) && !ignored.has(file)) return diagnostics;
    return imported.has(file) ? diagnostics.filter(({ severity }) => severity === "error") : [];
  });
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** Lowers the scope now, and returns a function that runs the checkers and rejects if it is aborted. */
export function lowerForCheck(
  plan: CheckPlan,
  scope: CheckScope,
  onProgress?: Progress,
): (signal: AbortSignal) => Promise<CheckResult> {
  const { request, options, choices, namedPython } = plan;
  const { host, settings } = scope;
  const store = options.cache === undefined ? undefined : new Store(options.cache, inputsOf(request), settings);
  const sources = [...scope.files, ...scope.notebooks];
  const cached = store && new CachedEngine(host, settings, sources, store);
  const engine = cached ?? new Engine(host, settings, sources);
  const results = lowerAll(sources, scope, engine, onProgress);
  cached?.save();
  const own = ownDiagnostics(results, plan, scope);
  const files = new Map([...results].filter(([, { output }]) => output));
  const project = { request, scope, files, engine, environments: { named: namedPython, found: options.python } };
  return async (signal) => {
    const runs = choices.map((choice) =>
      inWorkFolder(plan, choice, (cache) => runChecker(choice, { ...project, cache }, signal)),
    );
    // Every run must release its work folder before one's failure ends the process.
    await Promise.allSettled(runs);
    const verdicts = await Promise.all(runs);
    // The checkers' messages may have asked for more spellings and maps.
    cached?.save();
    const found = verdicts.flatMap(({ diagnostics }) => diagnostics);
    const failing = found.filter(({ severity }) => severity === "error").map(({ file }) => file);
    const harmless = new Set([...failing, ...sources.filter((file) => !files.has(file))]);
    const doubtful = verdicts.flatMap(({ unloweredFiles }) => unloweredFiles).filter((file) => !harmless.has(file));
    const all = [own, notLowered(scope, doubtful, plan), found];
    return {
      diagnostics: all.flat().sort(byPlace).map(inCells),
      verdicts,
      notices: [...scope.notices, ...verdicts.flatMap(({ notices }) => notices)],
    };
  };
}
