import { isInternalError } from "../src/diagnostic.ts";
import { shown } from "../src/system/errors.ts";
import { type ProjectOptions, resolveOptions } from "../src/config/options.ts";
import { Project } from "../src/project/project.ts";
import type { BuildResult } from "../src/output/result.ts";
import type { Invocation } from "./arguments.ts";
import type { Format } from "./formats/index.ts";
import { counted, printDiagnostics, printSummary, progressReporter, tell } from "./terminal.ts";
import { tuned } from "./tuning.ts";

function outcome({ counts, changes }: BuildResult, { output = "", verify }: ProjectOptions): string {
  if (verify)
    return `${shown(output)} is ${changes.length > 0 ? `stale in ${counted(changes.length, "file")}` : "up to date"}`;
  const removed = counts.removed > 0 ? `, ${counts.removed} removed` : "";
  const work = changes.length > 0 ? `${counts.written} written${removed}` : "up to date";
  return `Lowered ${counts.lowered} of ${counted(counts.files, "file")} into ${shown(output)} (${work})`;
}

function report(result: BuildResult, options: ProjectOptions, format: Format): void {
  const { errors, warnings } = result.counts;
  for (const notice of result.notices) tell(`protomerge: ${notice}`);
  printDiagnostics(result.diagnostics, format);
  if (options.verify) for (const { kind, file } of result.changes) printSummary(`${kind}: ${shown(file)}`, format);
  const problems = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")];
  printSummary(`${outcome(result, options)}: ${problems.filter(Boolean).join(", ") || "no errors"}`, format);
}

/** `protomerge IN OUT`. Gives the exit status. */
export async function runLower({ flags, format, watch }: Invocation): Promise<number> {
  const open = () => new Project(resolveOptions(flags), tuned(progressReporter()));
  if (watch) {
    const { keepWatching } = await import("./watching.ts");
    return keepWatching(open, (result, project) => report(result, project.options, format));
  }
  const project = open();
  const result = project.buildOnce();
  report(result, project.options, format);
  if (result.diagnostics.some(isInternalError)) return 2;
  return result.counts.errors > 0 || (project.options.verify && result.changes.length > 0) ? 1 : 0;
}
