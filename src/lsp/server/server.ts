import {
  CancellationToken,
  ErrorCodes,
  FileChangeType,
  LSPErrorCodes,
  ResponseError,
  type InitializeParams,
  type InitializeResult,
  type TextDocumentItem,
} from "vscode-languageserver-protocol";
import { UsageError } from "../../system/errors.ts";
import { isPython, readTextIfPresent, statOf } from "../../system/paths.ts";
import type { Command } from "../../system/programs.ts";
import type { Workspace } from "../documents/workspace.ts";
import { uriOf } from "../documents/uris.ts";
import type { MirroredTree } from "./mirrored-tree.ts";
import { startProcess, type ServerProcess } from "./process.ts";

export interface Launch {
  name: string;
  command: Command;
  folder: string;
  variables: NodeJS.ProcessEnv | undefined;
  mirror: MirroredTree | undefined;
}

export interface Listener {
  onRequest(method: string, params: unknown, token: CancellationToken): Promise<unknown>;
  onNotification(method: string, params: unknown): void;
  /** It ended after a good start, and nobody asked it to. */
  onDeath(description: string): void;
}

const MAX_ATTEMPTS = 5;
const LOST_CONNECTION: readonly number[] = [
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.MessageWriteError,
  ErrorCodes.ConnectionInactive,
];

/** The server gave up because its files changed, or it is being restarted. */
export function isTransient(error: unknown): boolean {
  const { RequestCancelled, ContentModified, ServerCancelled } = LSPErrorCodes;
  const codes: number[] = [RequestCancelled, ContentModified, ServerCancelled];
  return error instanceof ResponseError && codes.includes(error.code);
}

/** One run of a checker's language server, and the texts that it has been given. */
export class Server {
  private readonly process: ServerProcess;
  private readonly opened = new Map<string, TextDocumentItem>();
  /** Shared by all documents, so that a number never comes twice for one of them. */
  private version = 0;
  private state: "starting" | "running" | "stopped" = "starting";

  constructor(
    readonly launch: Launch,
    listener: Listener,
  ) {
    const { name, command, folder, variables, mirror } = launch;
    this.process = startProcess(command, mirror?.pathOf(folder) ?? folder, {
      ...process.env,
      ...variables,
      ...mirror?.variables,
    });
    const { connection, ended } = this.process;
    connection.onRequest(
      async (method, params, token) => (await listener.onRequest(method, this.received(params), token)) ?? null,
    );
    connection.onNotification((method, params) => listener.onNotification(method, this.received(params)));
    // The connection keeps progress to itself unless it is asked for by name.
    connection.onUnhandledProgress((params) => listener.onNotification("$/progress", params));
    connection.listen();
    void ended.then((how) => {
      const wasRunning = this.state === "running";
      this.state = "stopped";
      if (wasRunning) listener.onDeath(`${name}'s language server ${how}`);
    });
  }

  async initialize(params: InitializeParams): Promise<InitializeResult> {
    try {
      const result = await this.request<InitializeResult>("initialize", params);
      this.state = "running";
      return result;
    } catch (error) {
      const isRefusal = error instanceof ResponseError && error.code !== Number(LSPErrorCodes.ContentModified);
      if (isRefusal) this.stop();
      throw new UsageError(
        `${this.launch.name}'s language server ${isRefusal ? `refused to start: ${error.message}` : await this.process.ended}`,
      );
    }
  }

  async request<T>(method: string, params: unknown, token = CancellationToken.None): Promise<T> {
    try {
      const { connection } = this.process;
      const answer =
        params === undefined
          ? connection.sendRequest<T>(method, token)
          : connection.sendRequest<T>(method, this.sent(params), token);
      return this.received(await answer);
    } catch (error) {
      if (error instanceof ResponseError && !LOST_CONNECTION.includes(error.code)) throw error;
      // Editors take this code quietly, and ask again.
      throw new ResponseError(LSPErrorCodes.ContentModified, `${this.launch.name}'s language server has stopped`);
    }
  }

  /** A server may give up a request over a change that protomerge made, which is no reason for the editor. */
  async insist<T>(method: string, params: unknown, token: CancellationToken, isWanted: () => boolean): Promise<T> {
    for (let attempts = 1; ; attempts++) {
      try {
        return await this.request<T>(method, params, token);
      } catch (error) {
        if (!isTransient(error) || attempts === MAX_ATTEMPTS || token.isCancellationRequested || !isWanted())
          throw error;
      }
    }
  }

  notify(method: string, params: unknown): void {
    const send = async () => this.process.connection.sendNotification(method, this.sent(params));
    // Only a dead server fails to take it, and its death is reported.
    send().catch(() => {});
  }

  /** The version that the server knows a file by, if it has the file open. */
  versionOf(file: string): number | undefined {
    return this.opened.get(file)?.version;
  }

  /** Gives the server the lowered text of every file that differs from the disk. */
  show({ openFiles, documents }: Workspace): void {
    const { mirror } = this.launch;
    const texts = new Map([...openFiles].map(([file, { text }]) => [file, text.content]));
    for (const [file, { lowered }] of documents) texts.set(file, lowered.content);
    const copied = mirror?.show(texts) ?? [];
    const isToOpen = (file: string) => (mirror ? openFiles : texts).has(file);

    for (const [file, { uri }] of this.opened) {
      if (isToOpen(file)) continue;
      this.opened.delete(file);
      this.notify("textDocument/didClose", { textDocument: { uri } });
    }
    for (const [file, text] of texts) {
      const known = this.opened.get(file);
      if (!isToOpen(file) || known?.text === text) continue;
      const { uri, languageId } = known ?? openFiles.get(file) ?? { uri: uriOf(file), languageId: "python" };
      let version = ++this.version;
      if (!known) this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version, text } });
      // pyright looks at a file's importers again after a change, but not when it is opened with another text.
      if (known || (isPython(file) && uri.startsWith("file:") && text !== readTextIfPresent(file))) {
        version = ++this.version;
        this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
      }
      this.opened.set(file, { uri, languageId, version, text });
    }
    this.announce(copied.map((file) => [file, FileChangeType.Changed]));
  }

  changedOnDisk(files: readonly string[], isNew: (file: string) => boolean): void {
    for (const file of files.filter(isPython)) this.launch.mirror?.copy(file);
    const { Created, Changed, Deleted } = FileChangeType;
    this.announce(files.map((file) => [file, !statOf(file) ? Deleted : isNew(file) ? Created : Changed]));
  }

  stop(): void {
    this.state = "stopped";
    this.process.kill();
  }

  private announce(events: readonly [file: string, type: FileChangeType][]): void {
    const changes = events.map(([file, type]) => ({ uri: uriOf(file), type }));
    if (changes.length > 0) this.notify("workspace/didChangeWatchedFiles", { changes });
  }

  private sent<T>(message: T): T {
    return this.launch.mirror?.toServer(message) ?? message;
  }

  private received<T>(message: T): T {
    return this.launch.mirror?.fromServer(message) ?? message;
  }
}
