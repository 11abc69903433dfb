import { lowerForCheck, planCheck, type CheckPlan, type CheckResult } from "../src/checkers/check.ts";
import { scopeOf } from "../src/checkers/scope/scope.ts";
import { inputsOf } from "../src/checkers/plan/request.ts";
import { watchCheck, watchedPaths } from "../src/checkers/watch.ts";
import { isInternalError } from "../src/diagnostic.ts";
import { shown } from "../src/system/errors.ts";
import type { Invocation } from "./arguments.ts";
import { harmless } from "./formats/display.ts";
import type { Format } from "./formats/index.ts";
import { counted, printDiagnostics, printFailure, printSummary, progressReporter, tell } from "./terminal.ts";
import { tuned } from "./tuning.ts";

const INTERRUPTED = 130;

/** Checkers run in process groups of their own, which a terminal's signals do not reach. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => controller.abort());
  return controller.signal;
}

function relay(text: string): void {
  if (text.trim() !== "") tell(text.trimEnd().split(/\r?\n/).map(harmless).join("\n"));
}

const shownInputs = ({ request }: CheckPlan) => inputsOf(request).map(shown).join(", ");

/** Prints a result, and gives its exit status. */
function report({ diagnostics, verdicts, notices }: CheckResult, plan: CheckPlan, format: Format): number {
  for (const notice of notices) tell(`protomerge: ${notice}`);
  for (const { remarks } of verdicts) relay(remarks);
  const failures = verdicts.flatMap(({ failure }) => failure ?? []);
  // An empty report from a broken run would read as a pass.
  if (failures.length === 0 || diagnostics.length > 0) printDiagnostics(diagnostics, format);
  for (const failure of failures) relay(`protomerge: ${failure}`);
  if (failures.length > 0) return 2;

  const count = (wanted: string) => diagnostics.filter(({ severity }) => severity === wanted).length;
  const others = ["warning", "note"].filter(count).map((severity) => counted(count(severity), severity));
  const outcome = [count("error") > 0 ? counted(count("error"), "error") : "no errors", ...others].join(", ");
  const checkers = verdicts.map(({ checker }) => checker).join(", ");
  printSummary(`Checked ${shownInputs(plan)} with ${checkers}: ${outcome}`, format);
  if (diagnostics.some(isInternalError)) return 2;
  // A checker decides for its own findings, so that ty's --exit-zero holds.
  const hasOwnError = diagnostics.some(({ origin, severity }) => origin === "protomerge" && severity === "error");
  return hasOwnError || verdicts.some(({ failed }) => failed) ? 1 : 0;
}

async function checkOnce(plan: CheckPlan, format: Format): Promise<number> {
  const runCheckers = lowerForCheck(plan, scopeOf(plan), tuned(progressReporter()));
  const signal = interruption();
  try {
    return report(await runCheckers(signal), plan, format);
  } catch (error) {
    if (signal.aborted) return INTERRUPTED;
    throw error;
  }
}

/** Every round starts from the files on disk, so it gives what a fresh run would. A failed round does not end it. */
async function keepChecking(makePlan: () => CheckPlan, format: Format): Promise<number> {
  const signal = interruption();
  let isStale: boolean;
  let wake = () => {};
  const onChange = () => {
    isStale = true;
    wake();
  };
  signal.addEventListener("abort", onChange);

  let plan = makePlan();
  let watched = watchedPaths(plan, scopeOf(plan));
  let watcher = await watchCheck(plan, watched, onChange, printFailure);
  while (!signal.aborted) {
    isStale = false;
    try {
      plan = makePlan();
      const scope = scopeOf(plan);
      const paths = watchedPaths(plan, scope);
      if (paths.join("\0") !== watched.join("\0")) {
        await watcher.close();
        [watched, watcher] = [paths, await watchCheck(plan, paths, onChange, printFailure)];
        // What changed while nothing was watching must not be missed.
        continue;
      }
      report(await lowerForCheck(plan, scope, tuned(progressReporter()))(signal), plan, format);
    } catch (error) {
      if (!signal.aborted) printFailure(error);
    }
    if (isStale) continue;
    tell(`Watching ${shownInputs(plan)} for changes; Ctrl-C stops`);
    await new Promise<void>((resolve) => (wake = resolve));
  }
  await watcher.close();
  return 0;
}

/** `protomerge check IN...`. Gives the exit status. */
export function runCheck({ flags, moreInputs, checkerArguments, format, watch }: Invocation): Promise<number> {
  const makePlan = () => planCheck(flags, checkerArguments, { moreInputs });
  return watch ? keepChecking(makePlan, format) : checkOnce(makePlan(), format);
}
