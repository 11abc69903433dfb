import { spawnSync } from "node:child_process";
import type { CheckPlan } from "../plan/plan.ts";

/** Those of the files that the checkers pass over because git ignores them. */
export function ignoredAmong(files: readonly string[], { request, choices }: CheckPlan): Set<string> {
  if (files.length === 0 || !choices.every(({ checker }) => checker.obeysGitignore)) return new Set();
  const options = { cwd: request.root, input: files.join("\0"), encoding: "utf8" } as const;
  const { status, stdout } = spawnSync("git", ["check-ignore", "--no-index", "--stdin", "-z"], options);
  return new Set(status === 0 ? stdout.split("\0") : []);
}
