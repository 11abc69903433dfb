import { spawn } from "node:child_process";
import { createMessageConnection, type MessageConnection } from "vscode-languageserver-protocol/node";
import { commandLine, type Command } from "../../system/programs.ts";

const HAS_PROCESS_GROUPS = process.platform !== "win32";
const KEPT_CHARACTERS = 500;

export interface ServerProcess {
  connection: MessageConnection;
  /** Says how it ended, with its last words. */
  ended: Promise<string>;
  kill(): void;
}

/** The process, and all that it starts, ends no later than this one. */
export function startProcess(command: Command, cwd: string, env: NodeJS.ProcessEnv): ServerProcess {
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

  let lastWords = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    lastWords = (lastWords + text).slice(-KEPT_CHARACTERS);
    process.stderr.write(text);
  });
  // A write to a dead server fails, and `ended` reports the death.
  child.stdin.on("error", () => {});
  const connection = createMessageConnection(child.stdout, child.stdin);
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(`could not be started: ${error.message}`));
    // A launcher's child would keep the pipes open.
    child.on("exit", kill);
    child.on("close", (status, signal) => {
      const last = lastWords.trim().split("\n").at(-1);
      resolve(signal ? `was ended by ${signal}` : `exited with ${status}${last ? `: ${last}` : ""}`);
    });
  });
  void ended.then(() => {
    process.off("exit", kill);
    connection.dispose();
  });
  return { connection, ended, kill };
}
