// A small editor that speaks the Language Server Protocol. The tests and the benchmark share it.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver-protocol/node";

const WIDTHS = {
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-16": (text) => text.length,
  "utf-32": (text) => [...text].length,
};

const TOKEN_TYPES = ["class", "type", "typeParameter", "function", "method", "parameter", "variable", "property"];

const capabilities = ({ encoding, pulls }) => ({
  general: { positionEncodings: [encoding] },
  workspace: {
    configuration: true,
    workspaceFolders: true,
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    diagnostics: { refreshSupport: pulls },
  },
  textDocument: {
    publishDiagnostics: { versionSupport: true, relatedInformation: true },
    diagnostic: pulls ? { dynamicRegistration: true } : undefined,
    hover: { contentFormat: ["markdown"] },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, disabledSupport: true },
    rename: { prepareSupport: true },
    inlayHint: {},
    semanticTokens: { requests: { full: true }, tokenTypes: TOKEN_TYPES, tokenModifiers: [], formats: ["relative"] },
  },
});

export class Client {
  /** The open files' texts, and the latest diagnostics that were pushed, by name. */
  texts = new Map();
  pushed = new Map();
  messages = [];
  /** The edits that the server asked for. */
  edits = [];
  refreshes = 0;
  version = 0;

  constructor([program, ...args], root, { env, settings = {} } = {}) {
    this.root = root;
    this.child = spawn(program, args, { cwd: root, env, stdio: ["pipe", "pipe", "ignore"] });
    this.exited = new Promise((resolve) => this.child.on("exit", resolve));
    this.child.stdin.on("error", () => {});
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onRequest((method, params) => {
      if (method === "workspace/diagnostic/refresh") this.refreshes++;
      if (method === "workspace/applyEdit") return { applied: this.edits.push(params.edit) > 0 };
      return method === "workspace/configuration" ? params.items.map(({ section }) => settings[section] ?? null) : null;
    });
    this.connection.onNotification("window/showMessage", ({ message }) => void this.messages.push(message));
    this.connection.onNotification("textDocument/publishDiagnostics", (params) => {
      this.pushed.set(this.nameOf(params.uri), params);
      this.onPush?.(params);
    });
    this.connection.listen();
    void this.exited.then(() => this.connection.dispose());
  }

  async start({ encoding = "utf-16", pulls = true, ...more } = {}) {
    const uri = this.uri(".");
    const params = { processId: process.pid, rootUri: uri, workspaceFolders: [{ uri, name: "project" }], ...more };
    const result = await this.request("initialize", { ...params, capabilities: capabilities({ encoding, pulls }) });
    this.capabilities = result.capabilities;
    this.encoding = result.capabilities.positionEncoding ?? "utf-16";
    this.notify("initialized", {});
    return this;
  }

  async stop() {
    await this.sent;
    this.child.stdin.end();
    return this.exited;
  }

  /** A buffer without a file is named by its URI. */
  uri = (name) => (name.startsWith("untitled:") ? name : pathToFileURL(path.resolve(this.root, name)).href);
  nameOf = (uri) => (uri.startsWith("untitled:") ? uri : path.relative(this.root, fileURLToPath(uri)));
  textOf = (name) => this.texts.get(name) ?? fs.readFileSync(path.resolve(this.root, name), "utf8");
  request = (...args) => this.connection.sendRequest(...args);
  notify = (...args) => void (this.sent = this.connection.sendNotification(...args));

  open(name, text = this.textOf(name)) {
    this.texts.set(name, text);
    const textDocument = { uri: this.uri(name), languageId: "python", version: ++this.version, text };
    this.notify("textDocument/didOpen", { textDocument });
  }

  close(name) {
    this.texts.delete(name);
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  save(name) {
    fs.writeFileSync(path.resolve(this.root, name), this.textOf(name));
    this.notify("textDocument/didSave", { textDocument: { uri: this.uri(name) } });
  }

  /** Replaces the first `old` in an open file, as an incremental change. */
  replace(name, old, text) {
    const range = { start: this.position(name, `‸${old}`), end: this.position(name, `${old}‸`) };
    this.texts.set(
      name,
      this.textOf(name).replace(old, () => text),
    );
    const textDocument = { uri: this.uri(name), version: ++this.version };
    this.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  /** `marked` is a piece of the file, with ‸ for the cursor. */
  position(name, marked) {
    const index = this.textOf(name).indexOf(marked.replace("‸", ""));
    if (index < 0) throw new Error(`${name} does not hold ${marked}`);
    const lines = this.textOf(name)
      .slice(0, index + marked.indexOf("‸"))
      .split("\n");
    return { line: lines.length - 1, character: WIDTHS[this.encoding](lines.at(-1)) };
  }

  /** Sends `textDocument/METHOD`, for a place in a file or for all of it. */
  ask(method, name, marked, more = {}) {
    const position = marked && this.position(name, marked);
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, position, ...more });
  }

  offset(text, { line, character }) {
    const lines = text.split("\n");
    let before = "";
    for (const next of lines[line] ?? "") if (WIDTHS[this.encoding](before) < character) before += next;
    return lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, before.length);
  }

  textIn(name, { start, end }) {
    const text = this.textOf(name);
    return text.slice(this.offset(text, start), this.offset(text, end));
  }

  /** As "name:line text". */
  describe({ uri, range }) {
    return `${this.nameOf(uri)}:${range.start.line + 1} ${this.textIn(this.nameOf(uri), range)}`;
  }

  edited(name, edits) {
    const text = this.textOf(name);
    const spans = edits.map(({ range, newText }) => [
      this.offset(text, range.start),
      this.offset(text, range.end),
      newText,
    ]);
    return spans
      .sort(([a], [b]) => a - b)
      .reduceRight((result, [start, end, newText]) => result.slice(0, start) + newText + result.slice(end), text);
  }

  /** The texts that a workspace edit would give, by name. */
  afterEdit({ changes = {}, documentChanges = [] }) {
    const all = [...Object.entries(changes), ...documentChanges.map((each) => [each.textDocument.uri, each.edits])];
    return Object.fromEntries(all.map(([uri, edits]) => [this.nameOf(uri), this.edited(this.nameOf(uri), edits)]));
  }
}
