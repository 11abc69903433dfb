import { spawn } from "node:child_process";
import { commandLine, type Command } from "./programs.ts";

export interface Output {
  /** The exit status, or the name of the signal that ended the process. */
  status: number | string;
  stdout: string;
  stderr: string;
}

const HAS_PROCESS_GROUPS = process.platform !== "win32";

/** Runs a program, without a shell. On abort it ends the program and all that it started, and then rejects. */
export function execute(
  command: Command,
  { cwd, env, signal }: { cwd: string; env: NodeJS.ProcessEnv; signal: AbortSignal },
): Promise<Output> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const { program, args, ...quoting } = commandLine(command);
    // Launchers and parallel checkers have children of their own, which only a group lets us reach.
    const child = spawn(program, args, {
      ...quoting,
      cwd,
      env,
      detached: HAS_PROCESS_GROUPS,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const stop = () => {
      try {
        if (child.pid !== undefined) process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // It has ended already.
      }
    };
    signal.addEventListener("abort", stop);
    process.on("exit", stop);

    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
    child.on("error", (error) => (output.stderr += error.message));
    child.on("close", (code, endedBy) => {
      signal.removeEventListener("abort", stop);
      process.off("exit", stop);
      if (signal.aborted) reject(signal.reason as Error);
      else resolve({ ...output, status: endedBy ?? code ?? -1 });
    });
  });
}
