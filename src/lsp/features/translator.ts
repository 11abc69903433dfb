// Maps any message by its shape: positions, ranges, edits and display text are found wherever they stand.
import path from "node:path";
import { Position, Range, type TextEdit } from "vscode-languageserver-protocol";
import { at } from "../../checkers/adapters/reading.ts";
import type { Document } from "../documents/document.ts";
import { gapFor } from "../documents/generated-imports.ts";
import { FILE_URI, fileOf } from "../documents/uris.ts";
import type { OpenFile, Workspace } from "../documents/workspace.ts";
import { isObject, mapValues, type JsonObject } from "../json.ts";
import { GeneratedNames } from "./generated-names.ts";
import { orNothing, Unmappable } from "./unmappable.ts";

export interface MappingOptions {
  /** Leads generated code to what caused it. Otherwise whatever starts in generated code is left out of its list. */
  keepsGenerated?: boolean;
  /** The edits rename something: generated code follows by itself, and every hidden use is renamed too. */
  renames?: boolean;
}

/** Keys whose values the server must get back as it wrote them. */
const OPAQUE = new Set(["data", "arguments"]);
/** Keys of the lists from which an unmappable item is dropped. A list of edits must stay whole. */
const LISTS = new Set(["", "items", "children", "fromRanges", "relatedInformation"]);
/** Keys of text that the user reads. */
const DISPLAYED = new Set([
  ...["label", "detail", "description", "documentation", "contents", "value"],
  ...["message", "name", "containerName", "title", "tooltip"],
]);
const LINK = new RegExp(`(${FILE_URI.source})#L(\\d+)(?:,(\\d+))?`, "g");

/** The document that the positions in an object belong to, if the object names one. */
function uriIn(value: unknown): string | undefined {
  const uri =
    at(value, "uri") ?? at(value, "textDocument", "uri") ?? at(value, "from", "uri") ?? at(value, "item", "uri");
  return typeof uri === "string" ? uri : undefined;
}

/** Maps one request and its answer. It keeps the documents as they were then, since the user may type on. */
export class Translator {
  readonly documents: ReadonlyMap<string, Document>;
  readonly names: GeneratedNames;
  /** The document that the request is about, if lowering changes it. */
  readonly document: Document | undefined;
  private readonly openFiles: ReadonlyMap<string, OpenFile>;
  private readonly cursor: Position | undefined;

  constructor(
    private readonly workspace: Workspace,
    params?: unknown,
  ) {
    const [uri, position] = [uriIn(params), at(params, "position")];
    this.documents = workspace.documents;
    this.openFiles = new Map(workspace.openFiles);
    this.document = this.lowered(uri);
    this.cursor = Position.is(position) ? position : undefined;
    const current = uri === undefined ? undefined : this.documents.get(fileOf(uri));
    this.names = new GeneratedNames(this.documents.values(), (text) => workspace.respell(text), current);
  }

  /** Whether the user has typed since the request. */
  get isStale(): boolean {
    return [...this.openFiles].some(([file, { text }]) => (this.workspace.openFiles.get(file)?.text ?? text) !== text);
  }

  /** The document at a URI. Undefined for a file that lowering leaves alone. */
  lowered(uri: string | undefined): Document | undefined {
    const document = uri === undefined ? undefined : this.documents.get(fileOf(uri));
    return document?.isLowered ? document : undefined;
  }

  toServer<T>(value: T): T {
    return this.lower(value, "", this.document) as T;
  }

  toEditor<T>(value: T, options: MappingOptions = {}): T {
    return this.map(value, "", this.document, options) as T;
  }

  /** The source range with the same text as a lowered range. Of several, the one under the cursor is preferred. */
  exactRange(range: Range, document: Document): Range | undefined {
    const ranges = document.exactRanges(range);
    const { cursor } = this;
    const isUnderCursor = ({ start, end }: Range) =>
      cursor?.line === start.line && start.character <= cursor.character && cursor.character <= end.character;
    return (document === this.document ? ranges.find(isUnderCursor) : undefined) ?? ranges[0];
  }

  private lower(value: unknown, key: string, document: Document | undefined): unknown {
    // Partial results would reach the editor unmapped.
    if (key === "partialResultToken") return undefined;
    if (Array.isArray(value) && !OPAQUE.has(key)) return value.map((item) => this.lower(item, key, document));
    if (!isObject(value) || OPAQUE.has(key)) return value;
    if (Range.is(value)) return document?.loweredRange(value) ?? value;
    if (Position.is(value)) return document?.loweredPosition(value) ?? value;
    const uri = uriIn(value);
    return mapValues(value, (each, name) => this.lower(each, name, uri === undefined ? document : this.lowered(uri)));
  }

  private map(value: unknown, key: string, document: Document | undefined, options: MappingOptions): unknown {
    if (OPAQUE.has(key)) return value;
    if (typeof value === "string") return DISPLAYED.has(key) ? this.display(value) : value;
    if (Array.isArray(value)) {
      const mapItem = (item: unknown) => this.map(item, key === "" ? "item" : key, document, options);
      if (key === "edits") return value.flatMap(mapItem);
      return LISTS.has(key) ? value.flatMap((item) => orNothing(() => [mapItem(item)]) ?? []) : value.map(mapItem);
    }
    if (!isObject(value)) return value;
    if (Range.is(value)) return document ? this.range(value, document, options) : value;
    if (Position.is(value)) return document ? this.position(value, document) : value;
    if (typeof value.newText === "string") return this.edit(value, document, options);
    if (key === "changes")
      return mapValues(value, (edits, uri) => this.map(edits, "edits", this.lowered(uri), options));

    const uri = uriIn(value);
    const inner = uri === undefined ? document : this.lowered(uri);
    const mapped = mapValues(value, (each, name) => {
      // A definition may start with a generated decorator. Its name decides whether it is the user's.
      const isExtent = name === "range" && "selectionRange" in value;
      return this.map(each, name, inner, isExtent ? { keepsGenerated: true } : options);
    });
    if (key === "textDocument") mapped.version = this.openFiles.get(fileOf(uri!))?.version ?? null;
    return mapped;
  }

  private range(range: Range, document: Document, { keepsGenerated }: MappingOptions): Range {
    const exact = this.exactRange(range, document);
    if (exact) return exact;
    if (!keepsGenerated && document.isGenerated(range.start)) throw new Unmappable("this is generated code");
    return document.nearestRange(range);
  }

  /** Maps the position of an inlay hint, which belongs to the text before it. */
  private position(position: Position, document: Document): Position {
    const before = { ...position, character: Math.max(position.character - 1, 0) };
    const span = document.counterparts.offsets.toSource(document.lowered.spanOf({ start: before, end: position }));
    if (!span) throw new Unmappable("this is generated code");
    return document.source.positionAt(span.end);
  }

  private edit(edit: JsonObject, document: Document | undefined, { renames }: MappingOptions): unknown {
    const { range, newText } = edit as unknown as TextEdit;
    if (renames && document?.isUnmixed(range))
      return document.exactRanges(range).map((each) => ({ ...edit, range: each }));
    if (!renames && this.names.occurIn(newText)) throw new Unmappable("this edit would write a generated name");
    if (!document) return edit;
    return mapValues(edit, (value) => {
      if (!Range.is(value)) return value;
      const exact = this.exactRange(value, document) ?? gapFor(document, { range: value, newText });
      if (exact) return exact;
      const place = `${path.basename(document.file)}:${document.nearestRange(value).start.line + 1}`;
      throw new Unmappable(`this edit would change code that lowering rewrites, at ${place}`);
    });
  }

  private display(text: string): string {
    const cleaned = this.names.clean(text);
    return cleaned.replace(LINK, (link, uri: string, line: string, column = "1") => {
      const start = { line: Number(line) - 1, character: Number(column) - 1 };
      const place = this.lowered(uri)?.nearestRange({ start, end: { ...start, character: start.character + 1 } }).start;
      return place ? `${uri}#L${place.line + 1},${place.character + 1}` : link;
    });
  }
}
