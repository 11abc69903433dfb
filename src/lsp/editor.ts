import {
  MessageType,
  ResponseError,
  type CancellationToken,
  type ClientCapabilities,
  type WorkspaceFolder,
} from "vscode-languageserver-protocol";
import type { MessageConnection } from "vscode-languageserver-protocol/node";
import { UsageError } from "../system/errors.ts";
import { pullsDiagnostics } from "./capabilities.ts";
import { UriAliases } from "./documents/uri-aliases.ts";

/** The editor, at the other end of standard input and output. */
export class Editor {
  readonly pullsDiagnostics: boolean;
  readonly aliases = new UriAliases();
  private lastFailure: string | undefined;

  constructor(
    private readonly connection: MessageConnection,
    readonly capabilities: ClientCapabilities,
  ) {
    this.pullsDiagnostics = pullsDiagnostics(capabilities);
  }

  async request<T>(method: string, params?: unknown, token?: CancellationToken): Promise<T> {
    const rest = [this.aliases.toEditor(params), token].filter((each) => each !== undefined);
    return this.connection.sendRequest<T>(method, ...rest);
  }

  /** Sends a request, and ignores its answer and its failure. */
  requestQuietly(method: string, params?: unknown): void {
    this.request(method, params).catch(() => {});
  }

  notify(method: string, params: unknown): void {
    const send = async () => this.connection.sendNotification(method, this.aliases.toEditor(params));
    // Sending fails only when the editor has gone.
    send().catch(() => {});
  }

  show(message: string, type: MessageType = MessageType.Error): void {
    this.notify("window/showMessage", { type, message: `protomerge: ${message}` });
  }

  warnOfUnserved(folders: readonly WorkspaceFolder[]): void {
    for (const { name } of folders)
      this.show(`a server lowers only its first workspace folder; start another for ${name}`, MessageType.Warning);
  }

  /** Shows an error, unless it repeats the last one. The stack of an unexpected error goes to the log. */
  fail(error: unknown): void {
    const isExpected =
      error instanceof UsageError || error instanceof ResponseError || (error instanceof Error && "syscall" in error);
    const message = isExpected ? error.message : `internal error, please report it: ${String(error)}`;
    if (message === this.lastFailure) return;
    this.lastFailure = message;
    this.show(message);
    if (!isExpected && error instanceof Error)
      this.notify("window/logMessage", { type: MessageType.Error, message: error.stack });
  }
}
