import type { Invocation } from "./arguments.ts";
import { tell } from "./terminal.ts";

/** `protomerge lsp`. Gives the exit status. */
export function runLsp(_invocation: Invocation, version: string): Promise<number> {
  tell(`protomerge: version ${version} has no language server`);
  return Promise.resolve(2);
}
