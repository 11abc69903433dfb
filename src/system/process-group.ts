import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { commandLine, type Command } from "./programs.ts";

const HAS_PROCESS_GROUPS = process.platform !== "win32";

export interface ProcessGroup {
  child: ChildProcessWithoutNullStreams;
  /** Ends the program and all that it started. */
  kill: () => void;
}

/**
 * Starts a program, without a shell, so that it ends no later than this process. Launchers and parallel checkers have
 * children of their own, which only a process group lets us reach.
 */
export function startGroup(command: Command, cwd: string, env: NodeJS.ProcessEnv): ProcessGroup {
  const { program, args, ...quoting } = commandLine(command);
  const child = spawn(program, args, { ...quoting, cwd, env, detached: HAS_PROCESS_GROUPS });
  const kill = () => {
    try {
      if (child.pid !== undefined) process.kill(HAS_PROCESS_GROUPS ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  process.on("exit", kill);
  child.on("close", () => process.off("exit", kill));
  // A write to a program that has ended fails, and its `close` event tells of that.
  child.stdin.on("error", () => {});
  return { child, kill };
}
