import { createMessageConnection, type MessageConnection } from "vscode-languageserver-protocol/node";
import { startGroup } from "../../system/process-group.ts";
import type { Command } from "../../system/programs.ts";

const KEPT_CHARACTERS = 500;

export interface ServerProcess {
  connection: MessageConnection;
  /** Says how it ended, with its last words. */
  ended: Promise<string>;
  kill(): void;
}

/** The process, and all that it starts, ends no later than this one. */
export function startProcess(command: Command, cwd: string, env: NodeJS.ProcessEnv): ServerProcess {
  const { child, kill } = startGroup(command, cwd, env);

  let lastWords = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    lastWords = (lastWords + text).slice(-KEPT_CHARACTERS);
    process.stderr.write(text);
  });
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
  void ended.then(() => connection.dispose());
  return { connection, ended, kill };
}
