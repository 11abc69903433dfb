// Brings protomerge's, the server's and the saved findings together, and gets them to the editor.
import {
  CancellationToken,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type Diagnostic,
  type DocumentDiagnosticReport,
  type PublishDiagnosticsParams,
} from "vscode-languageserver-protocol";
import type { Checker } from "../../checkers/checker.ts";
import { fileOf, uriOf } from "../documents/uris.ts";
import type { Workspace } from "../documents/workspace.ts";
import type { Editor } from "../editor.ts";
import { Translator } from "../features/translator.ts";
import type { Server } from "../server/server.ts";
import { fromServer, textOnDisk, toProtocol } from "./convert.ts";
import { SavedFindings } from "./on-save.ts";

/** Files other than the one being typed in wait for a pause of this length. */
const OTHER_FILES_MS = 200;

export interface Sources {
  workspace: Workspace;
  /** Brings the server up to date. Undefined if no server's findings are wanted. */
  reportingServer(): Promise<{ server: Server; checker: Checker } | undefined>;
}

export class Reporter {
  readonly saved = new SavedFindings();
  /** What the server has sent unasked. Only for a closed file, or from a server that cannot be asked, is it shown. */
  private readonly pushed = new Map<string, PublishDiagnosticsParams>();
  private readonly published = new Map<string, string>();
  /** In the order in which they are to be published. */
  private waiting = new Set<string>();
  private isPublishing = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly sources: Sources,
  ) {}

  /** The diagnostics of the text as it is now. */
  async collect(file: string, token = CancellationToken.None): Promise<Diagnostic[]> {
    const { workspace } = this.sources;
    const reporting = await this.sources.reportingServer();
    const open = workspace.openFiles.get(file);
    const textDocument = { uri: open?.uri ?? uriOf(file) };
    const translator = new Translator(workspace, { textDocument });
    const own = (open && workspace.documents.get(file)?.allDiagnostics) ?? [];
    const text = open?.text ?? textOnDisk(file, workspace.encoding);
    const known = [...own, ...this.saved.in(file, text)].map((each) => toProtocol(each, text));
    if (!reporting) return known;

    const { server, checker } = reporting;
    const [pushed, version] = [this.pushed.get(file), server.versionOf(file)];
    // The server takes a file as open when it has only been given its lowered text.
    const isWanted = open ? pushed?.version === version : version === undefined;
    const found = (open && (await pull(server, textDocument, token))) ?? (isWanted ? pushed?.diagnostics : undefined);
    return [...known, ...fromServer(found ?? [], translator, checker)];
  }

  /** Reports on this file at once, and on the others after a pause. */
  changed(file: string): void {
    if (this.editor.pullsDiagnostics && this.sources.workspace.openFiles.has(file)) return this.publish(file, []);
    this.waiting = new Set([
      file,
      ...[...this.waiting].filter((other) => !this.sources.workspace.openFiles.has(other)),
    ]);
    void this.publishWaiting();
    this.refresh();
  }

  /** Any file's diagnostics may have changed. */
  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { openFiles } = this.sources.workspace;
      const files = [...openFiles.keys(), ...this.saved.files, ...this.pushed.keys(), ...this.published.keys()];
      for (const file of files) if (!this.editor.pullsDiagnostics || !openFiles.has(file)) this.waiting.add(file);
      if (this.editor.pullsDiagnostics) this.editor.requestQuietly("workspace/diagnostic/refresh");
      void this.publishWaiting();
    }, OTHER_FILES_MS);
  }

  serverPushed(params: PublishDiagnosticsParams): void {
    const file = fileOf(params.uri);
    if (JSON.stringify(this.pushed.get(file)) !== JSON.stringify(params)) this.refresh();
    this.pushed.set(file, params);
  }

  private async publishWaiting(): Promise<void> {
    if (this.isPublishing) return;
    this.isPublishing = true;
    const { openFiles } = this.sources.workspace;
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
    const open = this.sources.workspace.openFiles.get(file);
    const isPushed = open && !this.editor.pullsDiagnostics;
    const params = { uri: open?.uri ?? uriOf(file), version: open?.version, diagnostics };
    const summary = isPushed || diagnostics.length > 0 ? JSON.stringify(params) : undefined;
    if (summary === this.published.get(file)) return;
    if (summary === undefined) this.published.delete(file);
    else this.published.set(file, summary);
    this.editor.notify("textDocument/publishDiagnostics", params);
  }
}

/** The server gave up because the text changed, or it is being restarted. */
function isTransient(error: unknown): boolean {
  const { RequestCancelled, ContentModified, ServerCancelled } = LSPErrorCodes;
  return (
    error instanceof ResponseError &&
    [RequestCancelled, ContentModified, ServerCancelled].some((code) => code === error.code)
  );
}

/** Undefined from a server that only pushes. */
async function pull(
  server: Server,
  textDocument: { uri: string },
  token: CancellationToken,
): Promise<Diagnostic[] | undefined> {
  try {
    const report = await server.request<DocumentDiagnosticReport | null>(
      "textDocument/diagnostic",
      { textDocument },
      token,
    );
    return report && "items" in report ? report.items : [];
  } catch (error) {
    if (error instanceof ResponseError && error.code === ErrorCodes.MethodNotFound) return undefined;
    throw error;
  }
}
