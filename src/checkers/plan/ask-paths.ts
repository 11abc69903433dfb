// Asks a checker where it imports from, which covers settings and defaults that protomerge does not read.
import { spawnSync } from "node:child_process";
import { isPython, statOf } from "../../system/paths.ts";
import { commandLine } from "../../system/programs.ts";
import type { Choice } from "./choose.ts";
import type { CheckRequest } from "./request.ts";

const TIMEOUT_MS = 60_000;

/** Adds what the checker says to its set-up. If it fails, it adds nothing, and the check itself will say why. */
export function withReportedPaths(choice: Choice, { userArguments }: CheckRequest): Choice {
  const { checker, command, folder, targets } = choice;
  const query = checker.pathsQuery;
  if (!query) return choice;
  const { program, args, ...quoting } = commandLine({
    ...command,
    args: [...command.args, ...query.args(targets, userArguments)],
  });
  // TY_LOG would filter the answer.
  const env = { ...process.env, TY_LOG: undefined };
  const output = spawnSync(program, args, { ...quoting, cwd: folder, env, encoding: "utf8", timeout: TIMEOUT_MS });
  if (output.status === null) return choice;
  const { importPaths, configFiles } = query.read({ ...output, status: output.status });
  // pyrefly also names a `setup.py` that marks a project.
  const isOtherConfig = (file: string) =>
    !choice.configFiles.includes(file) && !isPython(file) && statOf(file)?.isFile();
  return {
    ...choice,
    importPaths: [...new Set([...importPaths, ...choice.importPaths])],
    otherConfigFiles: configFiles.filter(isOtherConfig),
  };
}
