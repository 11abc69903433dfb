import type { TextDocumentItem } from "vscode-languageserver-protocol";
import { isPython, readTextIfPresent } from "../../system/paths.ts";
import { uriOf } from "../documents/uris.ts";

export type OpenText = Omit<TextDocumentItem, "version">;

/** The texts that a checker's server has open. Sends it the notifications that keep them current. */
export class OpenTexts {
  private readonly items = new Map<string, TextDocumentItem>();
  /** The files that the server has parsed anew since any other file changed. */
  private readonly fresh = new Set<string>();
  /** Shared by all files, so that a number never comes twice for one of them. */
  private version = 0;

  constructor(private readonly notify: (method: string, params: unknown) => void) {}

  uriOf(file: string): string {
    return this.items.get(file)?.uri ?? uriOf(file);
  }

  /** Undefined if the file is not open. */
  versionOf(file: string): number | undefined {
    return this.items.get(file)?.version;
  }

  /** Opens or changes these files, and closes all others. */
  replaceAll(texts: ReadonlyMap<string, OpenText>): void {
    const closed = [...this.items].filter(([file]) => !texts.has(file));
    const changed = [...texts].filter(([file, { text }]) => this.items.get(file)?.text !== text);
    if (closed.length + changed.length > 0) this.noteChange();
    for (const [file, { uri }] of closed) {
      this.items.delete(file);
      this.notify("textDocument/didClose", { textDocument: { uri } });
    }
    for (const [file, item] of changed) {
      const { text } = item;
      if (!this.items.has(file)) {
        const textDocument = { ...item, version: ++this.version };
        this.items.set(file, textDocument);
        this.notify("textDocument/didOpen", { textDocument });
        // pyright looks at a file's importers again after a change, but not when it is opened with another text.
        if (!isPython(file) || text === readTextIfPresent(file)) continue;
      }
      this.change(file, text);
    }
  }

  /** Notes that some file has changed, so that what the server knows of the others may be outdated. */
  noteChange(): void {
    this.fresh.clear();
  }

  /** Makes the server parse a file again. False if it has done so since the last change of any other. */
  reparse(file: string): boolean {
    const item = this.items.get(file);
    if (!item || this.fresh.has(file)) return false;
    this.change(file, item.text);
    return true;
  }

  private change(file: string, text: string): void {
    const item = { ...this.items.get(file)!, text, version: ++this.version };
    this.items.set(file, item);
    this.fresh.add(file);
    const textDocument = { uri: item.uri, version: item.version };
    this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }
}
