// One editor's session: it keeps the workspace, the server and the diagnostics in step.
import path from "node:path";
import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type DidChangeTextDocumentParams,
  type DidChangeWatchedFilesParams,
  type DidChangeWorkspaceFoldersParams,
  type DidOpenTextDocumentParams,
  type InitializeParams,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver-protocol";
import type { CheckScope } from "../checkers/scope/scope.ts";
import { UsageError } from "../system/errors.ts";
import { isPython } from "../system/paths.ts";
import { foldersIn } from "../system/programs.ts";
import { asSeenByEditor, asSeenByServer, encodingsOf } from "./capabilities.ts";
import { Reporter } from "./diagnostics/reporter.ts";
import { DiskWatcher, isByproduct } from "./disk-watcher.ts";
import type { Encoding } from "./documents/text.ts";
import { fileOf } from "./documents/uris.ts";
import { Workspace } from "./documents/workspace.ts";
import type { Editor } from "./editor.ts";
import { featureFor } from "./features/index.ts";
import { Translator } from "./features/translator.ts";
import type { ServedProject } from "./served-project.ts";
import { Callbacks } from "./server/callbacks.ts";
import { kindOf } from "./server/kinds.ts";
import { MirroredTree } from "./server/mirrored-tree.ts";
import type { Launch, Server } from "./server/server.ts";
import { Supervisor } from "./server/supervisor.ts";

/** After a pause of this length, the modules that use an edited one are lowered again. */
const SETTLE_MS = 1000;

const fileIn = (params: unknown) => fileOf((params as { textDocument: TextDocumentIdentifier }).textDocument.uri);

function refuseIfCancelled({ isCancellationRequested }: CancellationToken): void {
  if (isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "the request was cancelled");
}

export class Session {
  private project: ServedProject;
  private workspace!: Workspace;
  private reporter!: Reporter;
  private readonly supervisor: Supervisor;
  private readonly callbacks: Callbacks;
  private readonly watcher: DiskWatcher;
  private mirror: MirroredTree | undefined;
  /** The restored source of installed libraries, which the server must find before the installed modules. */
  private libraryRoots: string[] | undefined;
  private settings: unknown;
  /** The latest request of each kind, for resolving what it offered. */
  private readonly latest = new Map<string, Translator>();
  /** The documents as they were at the last pause, once an edit has followed it. */
  private beforeTyping: Workspace["documents"] | undefined;
  private settleTimer: NodeJS.Timeout | undefined;

  /** `readProject` reads the set-up anew. `scratch` makes a folder that lasts as long as the session. */
  constructor(
    private readonly editor: Editor,
    params: InitializeParams,
    private readonly readProject: () => ServedProject,
    private readonly scratch: () => string,
  ) {
    this.project = readProject();
    this.watcher = new DiskWatcher(
      (files) => this.guarded(() => this.changedOnDisk(files)),
      (error) => editor.fail(error),
    );
    this.callbacks = new Callbacks(editor, {
      project: () => this.project,
      translator: () => new Translator(this.workspace),
      refreshDiagnostics: () => this.reporter.refresh(),
      setChecksClosedFiles: (does) =>
        this.withServer((server) => this.reporter.followWorkspace(does ? server : undefined)),
      importRoots: () => this.mirror?.importRoots ?? [],
    });
    const forServer = {
      ...params,
      processId: process.pid,
      workspaceFolders: params.workspaceFolders?.slice(0, 1),
      capabilities: asSeenByServer(params.capabilities),
    };
    this.supervisor = new Supervisor(editor, forServer, {
      launch: () => this.launch(),
      onRestart: (server) => this.introduce(server),
      onRequest: (method, params, token) => this.callbacks.answer(method, params, token),
      onNotification: (method, params) => {
        if (!this.reporter?.takes(method, params)) editor.notify(method, params);
      },
    });
  }

  /** Starts the checker's server. If that fails, the session still gives protomerge's own diagnostics. */
  async start(): Promise<ServerCapabilities> {
    const { editor, project } = this;
    const started =
      project.served && (await this.supervisor.start().catch((error: unknown) => void editor.fail(error)));
    // The server's encoding is used throughout, so that a file that is not lowered needs no mapping.
    const encoding = ((started ? started.capabilities.positionEncoding : encodingsOf(editor.capabilities)[0]) ??
      "utf-16") as Encoding;
    this.workspace = new Workspace(project, encoding, (scope) => this.rebuilt(scope));
    this.reporter = new Reporter(editor, {
      workspace: this.workspace,
      reportingServer: async (file) => {
        const server = await this.currentServer(file);
        const { served, reportsFindings } = this.project;
        return server && served && reportsFindings ? { server, checker: served.checker } : undefined;
      },
    });
    return asSeenByEditor(started?.capabilities ?? {}, editor.capabilities, encoding);
  }

  stop(): void {
    this.supervisor.stop();
  }

  /** Handles a request from the editor. */
  async answer(method: string, params: unknown, token: CancellationToken): Promise<unknown> {
    refuseIfCancelled(token);
    if (method === "textDocument/diagnostic")
      return { kind: "full", items: await this.reporter.collect(fileIn(params), token) };
    const feature = featureFor(method);
    const isOfOneFile = !feature.isProjectWide && method.startsWith("textDocument/");
    const server = await this.currentServer(isOfOneFile ? fileIn(params) : undefined);
    const translator = this.latest.get(feature.resolves ?? "") ?? new Translator(this.workspace, params);
    this.latest.set(method, translator);
    const ask = async <T>(method: string, params: unknown) =>
      (await server?.requestWithRetries<T | null>(
        method,
        params,
        token,
        () => this.workspace.documents === translator.documents,
      )) ?? null;
    const forward = <T>() => ask<T>(method, translator.toServer(params));
    const answer = await feature.answer({
      params: params as never,
      translator,
      editor: this.editor,
      server,
      ask,
      forward,
    });
    refuseIfCancelled(token);
    if (feature.edits && translator.isStale)
      throw new ResponseError(LSPErrorCodes.ContentModified, "the text has changed since");
    return answer;
  }

  /** Handles a notification from the editor. */
  take(method: string, given: unknown): void {
    const { workspace } = this;
    const { aliases } = this.editor;
    if (method === "textDocument/didOpen")
      aliases.add((given as DidOpenTextDocumentParams).textDocument, workspace, this.project);
    const params = aliases.fromEditor(given);
    switch (method) {
      case "initialized":
        this.withServer((server) => server.notify(method, params));
        this.guarded(() => this.currentServer());
        return this.checkSaved();
      case "textDocument/didOpen":
        workspace.open((params as DidOpenTextDocumentParams).textDocument);
        return this.edited(fileIn(params));
      case "textDocument/didChange": {
        const { textDocument, contentChanges } = params as DidChangeTextDocumentParams;
        workspace.change(fileIn(params), textDocument.version, contentChanges);
        return this.edited(fileIn(params));
      }
      case "textDocument/didClose":
        workspace.close(fileIn(params));
        return this.edited(fileIn(params));
      case "textDocument/didSave":
        this.guarded(async () =>
          (await this.currentServer())?.notify(method, { ...(params as object), text: undefined }),
        );
        return this.checkSaved();
      case "workspace/didChangeWatchedFiles":
        return this.guarded(() =>
          this.changedOnDisk((params as DidChangeWatchedFilesParams).changes.map(({ uri }) => fileOf(uri))),
        );
      case "workspace/didChangeWorkspaceFolders":
        return this.editor.warnOfUnserved((params as DidChangeWorkspaceFoldersParams).event.added);
      case "workspace/didChangeConfiguration":
        this.settings = params;
        this.reporter.refresh();
    }
    this.withServer((server) => server.notify(method, params));
  }

  /** The server, once it has the text as it is now. `focus` is the one file that a request is about. */
  private async currentServer(focus?: string): Promise<Server | undefined> {
    const server = await this.supervisor.ready;
    const { workspace } = this;
    workspace.update(focus);
    server?.show(workspace, focus);
    return server;
  }

  private edited(file: string): void {
    this.reporter.changed(file);
    this.beforeTyping ??= this.workspace.documents;
    clearTimeout(this.settleTimer);
    this.settleTimer = setTimeout(() => this.guarded(() => this.settle(file)), SETTLE_MS);
  }

  /** Lowers the modules that have waited, and refreshes the diagnostics if the typing has changed another document. */
  private async settle(typedIn: string): Promise<void> {
    const before = this.beforeTyping!;
    this.beforeTyping = undefined;
    await this.currentServer();
    const after = this.workspace.documents;
    const isChanged = (file: string) => file !== typedIn && !after.get(file)?.equals(before.get(file));
    if ([...before.keys(), ...after.keys()].some(isChanged)) this.reporter.refresh();
  }

  private async changedOnDisk(reported: readonly string[]): Promise<void> {
    const { plan } = this.project;
    const files = reported.filter((file) => !isByproduct(file, plan));
    if (files.length === 0) return;
    this.workspace.changedOnDisk(files);
    if (files.filter((file) => this.watcher.hasNewSettings(file, plan)).length > 0) this.reconfigure();
    const server = await this.currentServer();
    server?.changedOnDisk(files.map((file) => this.watcher.changeAt(file)));
    this.reporter.refresh();
    if (files.some((file) => isPython(file) && !this.workspace.openFiles.has(file))) this.checkSaved();
  }

  /** Reads the configuration again. A faulty one leaves the last good one in force. */
  private reconfigure(): void {
    try {
      const project = this.readProject();
      if (project.served?.checker !== this.project.served?.checker)
        throw new UsageError("the configuration now chooses another checker; restart the language server to use it");
      this.workspace.reconfigure((this.project = project));
      if (project.served) this.supervisor.restart();
      this.checkSaved();
    } catch (error) {
      this.editor.fail(error);
    }
  }

  private rebuilt(scope: CheckScope): void {
    this.mirror?.stage(scope);
    this.watcher.watch(this.project.plan, scope);
    const launchedWith = this.libraryRoots;
    this.libraryRoots = libraryRootsOf(scope);
    if (launchedWith && String(launchedWith) !== String(this.libraryRoots)) this.supervisor.restart();
  }

  private launch(): Launch {
    const { served, plan, interpreter } = this.project;
    const [choice, kind] = [served!, kindOf(served!)];
    const { name } = choice.checker;
    const command = kind.command(choice.command);
    if (!command) throw new UsageError(`${name} is installed without its language server, ${name}-langserver`);
    this.mirror =
      kind.needsMirror && new MirroredTree(path.join(this.scratch(), "mirror"), plan, choice, this.project.scope([]));
    this.libraryRoots ??= this.project.libraryNames().length > 0 ? libraryRootsOf(this.project.scope([])) : [];
    const PYTHONPATH = [...this.libraryRoots, ...foldersIn("PYTHONPATH")].join(path.delimiter) || undefined;
    const variables = { ...interpreter?.variables, PYTHONPATH };
    return { name, kind, command, folder: plan.request.cwd, variables, mirror: this.mirror };
  }

  /** Brings a restarted server up to date. */
  private introduce(server: Server): void {
    this.callbacks.unregister();
    server.notify("initialized", {});
    if (this.settings) server.notify("workspace/didChangeConfiguration", this.settings);
    this.reporter.refresh();
  }

  private checkSaved(): void {
    const { plan, unserved } = this.project;
    if (unserved.length === 0) return;
    this.guarded(async () => {
      if (await this.reporter.saved.check({ ...plan, choices: unserved }, this.workspace.encoding))
        this.reporter.refresh();
    });
  }

  private withServer(work: (server: Server) => void): void {
    this.guarded(() => this.supervisor.ready.then((server) => server && work(server)));
  }

  /** Runs work in the background, and shows its failure in the editor. */
  private guarded(work: () => Promise<unknown>): void {
    work().catch((error: unknown) => this.editor.fail(error));
  }
}

const libraryRootsOf = ({ settings }: CheckScope): string[] => settings.libraries.map(({ root }) => root);
