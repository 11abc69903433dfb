import { LSPErrorCodes, ResponseError } from "vscode-languageserver-protocol";

/** The error for a part of the server's answer that has no place in the source. */
export class Unmappable extends ResponseError {
  constructor(reason: string) {
    super(LSPErrorCodes.RequestFailed, `protomerge: ${reason}`);
    Object.setPrototypeOf(this, Unmappable.prototype);
  }
}

/** The result of a mapping, or undefined if it is unmappable. */
export function orNothing<T>(map: () => T): T | undefined {
  try {
    return map();
  } catch (error) {
    if (error instanceof Unmappable) return undefined;
    throw error;
  }
}
