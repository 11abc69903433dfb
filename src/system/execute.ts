import { startGroup } from "./process-group.ts";
import type { Command } from "./programs.ts";

export interface ProcessResult {
  /** The exit status, or the name of the signal that ended the process. */
  status: number | string;
  stdout: string;
  stderr: string;
}

/** Runs a program, without a shell. On abort it ends the program and all that it started, and then rejects. */
export function execute(
  command: Command,
  { cwd, env, signal }: { cwd: string; env: NodeJS.ProcessEnv; signal: AbortSignal },
): Promise<ProcessResult> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const { child, kill } = startGroup(command, cwd, env);
    child.stdin.end();
    signal.addEventListener("abort", kill);

    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
    child.on("error", (error) => (output.stderr += error.message));
    child.on("close", (code, endedBy) => {
      signal.removeEventListener("abort", kill);
      if (signal.aborted) reject(signal.reason as Error);
      else resolve({ ...output, status: endedBy ?? code ?? -1 });
    });
  });
}
