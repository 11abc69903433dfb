// `protomerge check`: lower the project, run each checker on a mirror of it, and map its findings back.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import { Engine } from "../engine.ts";
import { attempt, shown } from "../project/errors.ts";
import { lowerFile, type LoweredFile } from "../project/lower-file.ts";
import type { Progress } from "../project/project.ts";
import { ignoredAmong } from "./ignored.ts";
import type { CheckPlan } from "./plan.ts";
import { runChecker, type Verdict } from "./run.ts";
import type { Scope } from "./scope.ts";
import { inputsOf, type Request } from "./request.ts";

export { planCheck, type CheckPlan } from "./plan.ts";

const CACHE_NAME = ".protomerge_cache";
/** These keep the cache out of git, of backups, and of the sight of a checker that is run alone. */
const CACHE_MARKS = {
  ".gitignore": "*\n",
  ".ignore": "/*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n",
};

export interface CheckResult {
  /** protomerge's own and the checkers', by file and place. */
  diagnostics: Diagnostic[];
  verdicts: Verdict[];
  notices: string[];
}

/** Each list of inputs has a folder of its own, so that checking one leaves another's cache warm. */
function prepareCache(request: Request): string {
  const cache = path.join(request.cwd, CACHE_NAME);
  attempt("create", cache, () => {
    fs.mkdirSync(cache, { recursive: true });
    for (const [name, text] of Object.entries(CACHE_MARKS))
      if (!fs.existsSync(path.join(cache, name))) fs.writeFileSync(path.join(cache, name), text);
  });
  return path.join(cache, createHash("sha256").update(inputsOf(request).join("\0")).digest("hex").slice(0, 8));
}

/** The files that lowering changes or finds fault with. */
function lowerAll({ files, host, settings }: Scope, engine: Engine, onProgress?: Progress): Map<string, LoweredFile> {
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
  scope: Scope,
  onProgress?: Progress,
): (signal: AbortSignal) => Promise<CheckResult> {
  const { request, options, choices, namedPython } = plan;
  const cache = prepareCache(request);
  const engine = new Engine(scope.host, scope.settings, scope.files);
  const results = lowerAll(scope, engine, onProgress);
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
  const project = { request, cache, scope, files, engine, environments: { named: namedPython, found: options.python } };
  return async (signal) => {
    const verdicts = await Promise.all(choices.map((choice) => runChecker(choice, project, signal)));
    return {
      diagnostics: [own, ...verdicts.map(({ diagnostics }) => diagnostics)].flat().sort(byPlace),
      verdicts,
      notices: [...scope.notices, ...imported, ...verdicts.flatMap(({ notices }) => notices)],
    };
  };
}
