// Lets another program take this process's place, with its streams, its signals and its exit status.
import type { ChildProcess, SpawnOptions } from "node:child_process";
import os from "node:os";
import { type Command, commandLine } from "../system/programs.ts";

type Execve = (program: string, argv: string[], env: NodeJS.ProcessEnv) => never;

const IS_WINDOWS = process.platform === "win32";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM"] as const;

const ignore = () => {};

/** Loaded on demand, since it takes several milliseconds and `execve` does without. */
const spawn = (program: string, args: readonly string[], options: SpawnOptions) =>
  process.getBuiltinModule("node:child_process").spawn(program, args, options);

/**
 * Passes on the signals that were sent to this process alone. One that was sent to its whole group, as Ctrl-C is, has
 * reached the child already. A shell that waits in the group tells the two apart, since only the second kind ends it.
 * It also passes on SIGKILL, which closes its input without a line.
 */
function forwardSignals(child: ChildProcess): void {
  const script = `ulimit -c 0; read _ || kill -9 ${child.pid}`;
  const startWitness = () => {
    const shell = spawn("/bin/sh", ["-c", script], { stdio: ["pipe", "ignore", "ignore"] }).on("error", ignore);
    const endedBy = new Promise((resolve) => shell.on("close", (_, signal) => resolve(signal)));
    return { shell, endedBy };
  };
  let witness = startWitness();
  child.on("exit", () => witness.shell.kill("SIGKILL"));
  for (const signal of SIGNALS)
    process.on(signal, () => {
      witness.shell.stdin?.on("error", ignore).end("\n");
      void witness.endedBy.then((endedBy) => endedBy === signal || child.kill(signal));
      witness = startWitness();
    });
}

/** Ends this process as the signal ended the child. Gives a shell's status for it, in case Node.js survives it. */
function endBy(signal: NodeJS.Signals): number {
  process.removeAllListeners(signal);
  if (!IS_WINDOWS) process.kill(process.pid, signal);
  return 128 + os.constants.signals[signal];
}

/** Replaces this process where Node.js can, from 22.15 on. Otherwise it waits, and gives the exit status. */
export function handOver(command: Command, env: NodeJS.ProcessEnv): Promise<number> {
  const { program, args, ...quoting } = commandLine(command);
  if (!IS_WINDOWS) (process as { execve?: Execve }).execve?.(program, [program, ...args], env);
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { ...quoting, env, stdio: "inherit" });
    // A console sends these to the child too.
    if (IS_WINDOWS) for (const signal of ["SIGINT", "SIGBREAK"]) process.on(signal, ignore);
    else if (child.pid !== undefined) forwardSignals(child);
    child.on("error", reject).on("exit", (status, signal) => resolve(signal ? endBy(signal) : status!));
  });
}
