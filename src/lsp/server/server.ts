import {
  CancellationToken,
  DiagnosticSeverity,
  ErrorCodes,
  FileChangeType,
  LSPErrorCodes,
  ResponseError,
  type Diagnostic,
  type DocumentDiagnosticReport,
  type InitializeParams,
  type InitializeResult,
} from "vscode-languageserver-protocol";
import { UsageError } from "../../system/errors.ts";
import { isPython } from "../../system/paths.ts";
import type { Command } from "../../system/programs.ts";
import type { DiskChange } from "../disk-watcher.ts";
import type { Workspace } from "../documents/workspace.ts";
import { uriOf } from "../documents/uris.ts";
import type { ServerKind } from "./kinds.ts";
import type { MirroredTree } from "./mirrored-tree.ts";
import { OpenTexts, type OpenText } from "./open-texts.ts";
import { startProcess, type ServerProcess } from "./process.ts";

export interface Launch {
  name: string;
  kind: ServerKind;
  command: Command;
  folder: string;
  variables: NodeJS.ProcessEnv | undefined;
  mirror: MirroredTree | undefined;
}

export interface Listener {
  onRequest(method: string, params: unknown, token: CancellationToken): Promise<unknown>;
  onNotification(method: string, params: unknown): void;
  /** Called when the server ends unasked, after a good start. */
  onDeath(description: string): void;
}

const MAX_ATTEMPTS = 5;
const LOST_CONNECTION: readonly number[] = [
  ErrorCodes.PendingResponseRejected,
  ErrorCodes.MessageWriteError,
  ErrorCodes.ConnectionInactive,
];

/** Whether a request failed only because the server's files changed, or because it is being restarted. */
export function isTransient(error: unknown): boolean {
  const { RequestCancelled, ContentModified, ServerCancelled } = LSPErrorCodes;
  const codes: number[] = [RequestCancelled, ContentModified, ServerCancelled];
  return error instanceof ResponseError && codes.includes(error.code);
}

/** One run of a checker's language server, and the texts that it has been given. */
export class Server {
  readonly texts = new OpenTexts((method, params) => this.notify(method, params));
  private readonly process: ServerProcess;
  /** The files whose copies in the mirror have changed without the server's knowledge. */
  private readonly unannounced = new Set<string>();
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

  /** Sends a request, and again if the server gives it up over a change that protomerge made. */
  async requestWithRetries<T>(
    method: string,
    params: unknown,
    token: CancellationToken,
    isWanted: () => boolean,
  ): Promise<T> {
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
    // Sending fails only when the server has died, and that is reported elsewhere.
    send().catch(() => {});
  }

  /** Gives the server the lowered text of every file that differs from the disk. `focus` is the file asked about. */
  show({ openFiles, documents }: Workspace, focus?: string): void {
    const { mirror } = this.launch;
    const texts = new Map([...openFiles].map(([file, { text }]) => [file, text.content]));
    for (const [file, { lowered }] of documents) texts.set(file, lowered.content);
    for (const file of mirror?.show(texts) ?? []) this.unannounced.add(file);
    const items = [...(mirror ? openFiles : texts).keys()].map((file): [string, OpenText] => {
      const { uri, languageId } = openFiles.get(file) ?? { uri: uriOf(file), languageId: "python" };
      return [file, { uri, languageId, text: texts.get(file)! }];
    });
    this.texts.replaceAll(new Map(items));
    // While pyrefly reads a copy again, it may answer from an open file's previous text. Only importers need the copy.
    const due = [...this.unannounced].filter((file) => file !== focus || !openFiles.has(file));
    for (const file of due) this.unannounced.delete(file);
    this.announce(due.map((file) => ({ file, type: FileChangeType.Changed })));
  }

  changedOnDisk(changes: readonly DiskChange[]): void {
    for (const { file } of changes) if (isPython(file)) this.launch.mirror?.copy(file);
    this.texts.noteChange();
    this.announce(changes);
  }

  /** The findings in an open file. Undefined from a server that only pushes them. */
  async findingsIn(file: string, token: CancellationToken): Promise<Diagnostic[] | undefined> {
    const found = await this.pull(file, token);
    const mayBeStale =
      this.launch.kind.keepsStaleFindings && found?.some(({ severity }) => severity !== DiagnosticSeverity.Hint);
    return mayBeStale && this.texts.reparse(file) ? this.pull(file, token) : found;
  }

  stop(): void {
    this.state = "stopped";
    this.process.kill();
  }

  private async pull(file: string, token: CancellationToken): Promise<Diagnostic[] | undefined> {
    const params = { textDocument: { uri: this.texts.uriOf(file) } };
    const version = this.texts.versionOf(file);
    const isWanted = () => this.texts.versionOf(file) === version;
    try {
      const report = await this.requestWithRetries<DocumentDiagnosticReport | null>(
        "textDocument/diagnostic",
        params,
        token,
        isWanted,
      );
      return report && "items" in report ? report.items : [];
    } catch (error) {
      if (error instanceof ResponseError && error.code === ErrorCodes.MethodNotFound) return undefined;
      throw error;
    }
  }

  private announce(events: readonly DiskChange[]): void {
    const changes = events.map(({ file, type }) => ({ uri: uriOf(file), type }));
    if (changes.length > 0) this.notify("workspace/didChangeWatchedFiles", { changes });
  }

  private sent<T>(message: T): T {
    return this.launch.mirror?.toServer(message) ?? message;
  }

  private received<T>(message: T): T {
    return this.launch.mirror?.fromServer(message) ?? message;
  }
}
