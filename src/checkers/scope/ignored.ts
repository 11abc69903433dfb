import { spawnSync } from "node:child_process";
import { contains } from "../../system/paths.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { inputsOf } from "../plan/request.ts";

/** The files outside the inputs that the checkers pass over because git ignores them. */
export function ignoredAmong(files: readonly string[], { request, choices }: CheckPlan): Set<string> {
  const outside = files.filter((file) => !inputsOf(request).some((input) => contains(input, file)));
  if (outside.length === 0 || !choices.every(({ checker }) => checker.obeysGitignore)) return new Set();
  const options = { cwd: request.root, input: outside.join("\0"), encoding: "utf8" } as const;
  const { status, stdout } = spawnSync("git", ["check-ignore", "--no-index", "--stdin", "-z"], options);
  return new Set(status === 0 ? stdout.split("\0") : []);
}
