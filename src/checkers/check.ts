// `protomerge check`: lower the project, run each checker on a mirror of it, and map its findings back.
import type { Diagnostic } from "../diagnostic.ts";
import { Engine, type Lowerer } from "../engine.ts";
import { CachedEngine } from "../cache/cached-engine.ts";
import { Store } from "../cache/store.ts";
import { shown } from "../system/errors.ts";
import { lowerFile, type LoweredFile } from "../input/lower-file.ts";
import type { Progress } from "../project/project.ts";
import { ignoredAmong } from "./scope/ignored.ts";
import type { CheckPlan } from "./plan/plan.ts";
import { runChecker, type CheckerResult } from "./run.ts";
import type { CheckScope } from "./scope/scope.ts";
import { inputsOf } from "./plan/request.ts";
import { inWorkFolder } from "./mirror/work-folder.ts";

export { planCheck, type CheckPlan } from "./plan/plan.ts";

export interface CheckResult {
  /** protomerge's own and the checkers', by file and place. */
  diagnostics: Diagnostic[];
  verdicts: CheckerResult[];
  notices: string[];
}

/** The files that lowering changes or finds fault with. */
function lowerAll(
  { files, host, settings }: CheckScope,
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

/** A faulty intersection in an imported file is not the checked files' fault, but it may hide theirs. */
function noticeOfImported(file: string, { diagnostics }: LoweredFile): string[] {
  const error = diagnostics.find(({ severity }) => severity === "error");
  return error ? [`${shown(file)}:${error.line}, which is imported but not checked, has an error: ${error.rule}`] : [];
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** Lowers at once, and gives the function that runs the checkers. That one rejects when it is aborted. */
export function lowerForCheck(
  plan: CheckPlan,
  scope: CheckScope,
  onProgress?: Progress,
): (signal: AbortSignal) => Promise<CheckResult> {
  const { request, options, choices, namedPython } = plan;
  const { host, settings } = scope;
  const store = options.cache === undefined ? undefined : new Store(options.cache, inputsOf(request), settings);
  const cached = store && new CachedEngine(host, settings, scope.files, store);
  const engine = cached ?? new Engine(host, settings, scope.files);
  const results = lowerAll(scope, engine, onProgress);
  cached?.save();
  const faulty = [...results].filter(([, { diagnostics }]) => diagnostics.length > 0);
  const ignored = ignoredAmong(
    faulty.map(([file]) => file),
    plan,
  );
  const own = faulty.flatMap(([file, { diagnostics }]) =>
    scope.isReported(file) && !ignored.has(file) ? diagnostics : [],
  );
  const imported = faulty.flatMap(([file, result]) => (scope.isReported(file) ? [] : noticeOfImported(file, result)));
  const files = new Map([...results].filter(([, { output }]) => output));
  const project = { request, scope, files, engine, environments: { named: namedPython, found: options.python } };
  return async (signal) => {
    const runs = choices.map((choice) =>
      inWorkFolder(plan, choice, (cache) => runChecker(choice, { ...project, cache }, signal)),
    );
    // Each must clear its folder away before a failure ends the process.
    await Promise.allSettled(runs);
    const verdicts = await Promise.all(runs);
    // The checkers' messages may have asked for more spellings and maps.
    cached?.save();
    return {
      diagnostics: [own, ...verdicts.map(({ diagnostics }) => diagnostics)].flat().sort(byPlace),
      verdicts,
      notices: [...scope.notices, ...imported, ...verdicts.flatMap(({ notices }) => notices)],
    };
  };
}
