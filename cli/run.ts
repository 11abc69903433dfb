import path from "node:path";
import type { Diagnostic } from "../src/diagnostic.ts";
import { handOver } from "../src/run/hand-over.ts";
import { interpreterFor, planRun, type RunPlan } from "../src/run/plan.ts";
import { saveSnapshot, takeSnapshot } from "../src/run/snapshot.ts";
import type { Invocation } from "./arguments.ts";
import { formatDiagnostics } from "./formats/index.ts";
import { clearProgress, print, progressReporter } from "./terminal.ts";
import { tuned } from "./tuning.ts";

/** Beside the bundle. On PYTHONPATH, its `sitecustomize` reaches Python and every Python process that it starts. */
const HOOK_FOLDER = "run_hook";

function snapshotOf(plan: RunPlan): string {
  const show = (errors: Diagnostic[]) => formatDiagnostics(errors, "text", { colour: false, cwd: process.cwd() });
  const snapshot = takeSnapshot(plan, show, tuned(progressReporter()));
  clearProgress();
  return snapshot;
}

/** `protomerge run`. Gives Python's exit status. */
export function runPython({ flags, pythonArguments }: Invocation): Promise<number> {
  // Inside another run, that one's hook is on the path already.
  const entries = process.env.PYTHONPATH ? process.env.PYTHONPATH.split(path.delimiter) : [];
  const pythonPath = entries.filter((folder) => path.basename(folder) !== HOOK_FOLDER);
  process.env.PYTHONPATH = pythonPath.join(path.delimiter);
  const plan = planRun(flags, pythonArguments);
  const program = interpreterFor(plan.options);
  const snapshotFile = plan.options.cache && saveSnapshot(plan, snapshotOf(plan));
  return handOver(
    { program, args: pythonArguments },
    {
      ...process.env,
      PYTHONPATH: [path.join(import.meta.dirname, HOOK_FOLDER), ...pythonPath].join(path.delimiter),
      PROTOMERGE_RUN_NODE: process.execPath,
      PROTOMERGE_RUN_PLAN: JSON.stringify(plan),
      PROTOMERGE_RUN_SNAPSHOT: snapshotFile ?? "",
    },
  );
}

/** What the hook calls when its snapshot is missing or out of date. Gives the exit status. */
export function printSnapshot(): number {
  const plan = JSON.parse(process.env.PROTOMERGE_RUN_PLAN!) as RunPlan;
  const snapshot = snapshotOf(plan);
  saveSnapshot(plan, snapshot);
  print(snapshot);
  return 0;
}
