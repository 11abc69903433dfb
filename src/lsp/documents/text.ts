import type { Position, Range, TextDocumentContentChangeEvent } from "vscode-languageserver-protocol";
import { indexOfColumn } from "../../checkers/findings/columns.ts";
import type { Location } from "../../diagnostic.ts";
import { readLines } from "../../input/lines.ts";
import { countBelow } from "../../sorted.ts";
import type { Span } from "../../syntax/statement.ts";
import { endOfLine } from "../../syntax/strings.ts";

export const ENCODINGS = ["utf-8", "utf-16", "utf-32"] as const;
export type Encoding = (typeof ENCODINGS)[number];

const WIDTHS: Record<Encoding, (text: string) => number> = {
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-16": (text) => text.length,
  "utf-32": (text) => [...text].length,
};

/** Converts between offsets in a string and the protocol's positions. A position past an end gives that end. */
export class Text {
  private starts: number[] | undefined;

  constructor(
    readonly content: string,
    readonly encoding: Encoding = "utf-16",
  ) {}

  /** The line with this number, from 0, without its line break. */
  line(line: number): Span {
    const start = this.lineStarts[Math.max(line, 0)] ?? this.content.length;
    return { start, end: endOfLine(this.content, start) };
  }

  lineOf(offset: number): number {
    return Math.max(0, countBelow(this.lineStarts, offset + 1) - 1);
  }

  slice({ start, end }: Span): string {
    return this.content.slice(start, end);
  }

  offsetAt({ line, character }: Position, encoding = this.encoding): number {
    const span = this.line(line);
    return span.start + indexOfColumn(this.slice(span), character, encoding === "utf-32" ? "code-point" : encoding);
  }

  positionAt(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, character: WIDTHS[this.encoding](this.content.slice(this.lineStarts[line], offset)) };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  rangeOfLocation({ line, column, endLine, endColumn }: Omit<Location, "file">): Range {
    const offset = (line: number, column: number) => this.offsetAt({ line: line - 1, character: column - 1 }, "utf-32");
    return this.rangeOf({ start: offset(line, column), end: offset(endLine, endColumn) });
  }

  after(change: TextDocumentContentChangeEvent): Text {
    const { content, encoding } = this;
    const { start, end } = "range" in change ? this.spanOf(change.range) : { start: 0, end: content.length };
    return new Text(content.slice(0, start) + change.text + content.slice(end), encoding);
  }

  private get lineStarts(): number[] {
    return (this.starts ??= [0, ...Array.from(this.content.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]);
  }
}

export const textOnDisk = (file: string, encoding: Encoding): Text => new Text(readLines(file).join("\n"), encoding);
