// Brings protomerge's, the server's and the saved findings together, and gets them to the editor.
import {
  CancellationToken,
  type Diagnostic,
  type PublishDiagnosticsParams,
  type WorkspaceDiagnosticReport,
} from "vscode-languageserver-protocol";
import type { Checker } from "../../checkers/adapters/checker.ts";
import { fileOf, uriOf } from "../documents/uris.ts";
import type { Workspace } from "../documents/workspace.ts";
import type { Editor } from "../editor.ts";
import { Translator } from "../features/translator.ts";
import { isTransient, type Server } from "../server/server.ts";
import { fromServer, toProtocol } from "./convert.ts";
import { textOnDisk } from "../documents/text.ts";
import { SavedFindings } from "./on-save.ts";
import { WorkspacePull } from "./workspace-pull.ts";

/** Files other than the one being typed in wait for a pause of this length. */
const OTHER_FILES_MS = 200;

export interface ReporterContext {
  workspace: Workspace;
  /** Brings the server up to date. Undefined if no server's findings are wanted. */
  reportingServer(file: string): Promise<{ server: Server; checker: Checker } | undefined>;
}

export class Reporter {
  readonly saved = new SavedFindings();
  /** The findings that the server pushed. They are used for closed files, and with a server that cannot be pulled. */
  private readonly pushed = new Map<string, PublishDiagnosticsParams>();
  private readonly published = new Map<string, string>();
  /** The files whose diagnostics are still to be published, in order. */
  private waiting = new Set<string>();
  private workspacePull: WorkspacePull | undefined;
  private isPublishing = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly context: ReporterContext,
  ) {}

  /** The diagnostics of the text as it is now. */
  async collect(file: string, token = CancellationToken.None): Promise<Diagnostic[]> {
    const { workspace } = this.context;
    const reporting = await this.context.reportingServer(file);
    const open = workspace.openFiles.get(file);
    const textDocument = { uri: open?.uri ?? uriOf(file) };
    const translator = new Translator(workspace, { textDocument });
    const document = workspace.documents.get(file);
    const own = ((open ?? this.workspacePull) && document?.allDiagnostics) ?? [];
    let text = open?.text ?? document?.source;
    const textNow = () => (text ??= textOnDisk(file, workspace.encoding));
    const saved = this.saved.has(file) ? this.saved.in(file, textNow()) : [];
    const known = [...own, ...saved].map((each) => toProtocol(each, textNow()));
    if (!reporting) return known;

    const { server, checker } = reporting;
    const [pushed, version] = [this.pushed.get(file), server.texts.versionOf(file)];
    // A closed file is open in the server if lowering changes it. Its findings are wanted only in workspace mode.
    const isWanted = open ? pushed?.version === version : version === undefined || this.workspacePull;
    const found = (open && (await server.findingsIn(file, token))) ?? (isWanted ? pushed?.diagnostics : undefined);
    return [...known, ...fromServer(found ?? [], translator, checker)];
  }

  /** Reports on this file at once, and on the others after a pause. */
  changed(file: string): void {
    if (this.editor.pullsDiagnostics && this.context.workspace.openFiles.has(file)) return this.publish(file, []);
    this.waiting = new Set([
      file,
      ...[...this.waiting].filter((other) => !this.context.workspace.openFiles.has(other)),
    ]);
    void this.publishWaiting();
    this.refresh();
  }

  /** Reports on every file again, after a pause. */
  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { openFiles, documents } = this.context.workspace;
      const closed = [...this.saved.files, ...this.pushed.keys(), ...(this.workspacePull ? documents.keys() : [])];
      const files = [...openFiles.keys(), ...closed, ...this.published.keys()];
      for (const file of files) if (!this.editor.pullsDiagnostics || !openFiles.has(file)) this.waiting.add(file);
      if (this.editor.pullsDiagnostics) this.editor.requestQuietly("workspace/diagnostic/refresh");
      void this.publishWaiting();
    }, OTHER_FILES_MS);
  }

  private serverPushed(params: PublishDiagnosticsParams): void {
    const file = fileOf(params.uri);
    const before = JSON.stringify(this.pushed.get(file));
    if (params.diagnostics.length > 0) this.pushed.set(file, params);
    else this.pushed.delete(file);
    if (JSON.stringify(this.pushed.get(file)) !== before) this.refresh();
  }

  /** Starts pulling the findings in closed files from a server, or stops if there is none. */
  followWorkspace(server: Server | undefined): void {
    if (!server && !this.workspacePull) return;
    this.workspacePull?.stop();
    this.pushed.clear();
    this.workspacePull = server && new WorkspacePull(server, (findings) => this.serverPushed(findings));
    this.refresh();
  }

  /** Handles a server's notification if it is about diagnostics, and says whether it was. */
  takes(method: string, params: unknown): boolean {
    const { token, value } = (params ?? {}) as { token?: unknown; value: WorkspaceDiagnosticReport };
    if (method === "textDocument/publishDiagnostics") this.serverPushed(params as PublishDiagnosticsParams);
    else if (method === "$/progress" && token === WorkspacePull.TOKEN) this.workspacePull?.take(value);
    else return false;
    return true;
  }

  private async publishWaiting(): Promise<void> {
    if (this.isPublishing) return;
    this.isPublishing = true;
    const { openFiles } = this.context.workspace;
    for (let [file] = this.waiting; file !== undefined; [file] = this.waiting) {
      this.waiting.delete(file);
      const open = openFiles.get(file);
      try {
        const diagnostics = await this.collect(file);
        if (openFiles.get(file) === open) this.publish(file, diagnostics);
      } catch (error) {
        if (isTransient(error)) this.refresh();
        else this.editor.fail(error);
      }
    }
    this.isPublishing = false;
  }

  private publish(file: string, diagnostics: Diagnostic[]): void {
    const open = this.context.workspace.openFiles.get(file);
    const isPushed = open && !this.editor.pullsDiagnostics;
    const params = { uri: open?.uri ?? uriOf(file), version: open?.version, diagnostics };
    const summary = isPushed || diagnostics.length > 0 ? JSON.stringify(params) : undefined;
    if (summary === this.published.get(file)) return;
    if (summary === undefined) this.published.delete(file);
    else this.published.set(file, summary);
    this.editor.notify("textDocument/publishDiagnostics", params);
  }
}
