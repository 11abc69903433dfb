import type { Location } from "../diagnostic.ts";
import { addTo } from "../lists.ts";
import { countBelow } from "../sorted.ts";
import { type Expr, type Syntax } from "./ast.ts";
import { identifier } from "./identifiers.ts";
import type { Outline } from "./outline.ts";
import { parseStatement } from "./parse.ts";
import { scan, type Scanned } from "./scanner.ts";
import { statementAt, type Span, type Statement } from "./statement.ts";
import { endOfLine, skipString, type ScanError } from "./strings.ts";

const DEFINED_NAME = /(?:async[\s\\]+)?(?:def|class)[\s\\]+([\w\u0080-\uffff]+)/y;
const OPENING_QUOTE = /[rRuU]?["']/y;

/** A text that takes time to decode. */
export interface FileText {
  readonly text: string;
  /** Present if the text was scanned beforehand. */
  readonly outline: Outline | undefined;
  /** False only if `part` is not in the text. */
  mayHold(part: string): boolean;
}

/** A file's text, decoded, scanned and parsed no further than anyone has asked. */
export class Source {
  private scanned: Scanned | undefined;
  private statements: Statement | undefined;
  private lineStarts: number[] | undefined;
  private readonly parsed = new Map<Statement, Syntax>();
  private indexes: Map<RegExp, Map<string, number[]>> | undefined;

  constructor(
    readonly file: string,
    private content: string | FileText,
  ) {
    if (typeof content !== "string" && content.outline) this.scanned = { outline: content.outline };
  }

  get text(): string {
    return typeof this.content === "string" ? this.content : (this.content = this.content.text);
  }

  get length(): number {
    return this.text.length;
  }

  /** False only if `part` is not in the text. Spares decoding it. */
  mayHold(part: string): boolean {
    return typeof this.content === "string" ? this.content.includes(part) : this.content.mayHold(part);
  }

  includes(part: string): boolean {
    return this.text.includes(part);
  }

  /** Searches the whole text with a global pattern. */
  matchAll(pattern: RegExp): IterableIterator<RegExpExecArray> {
    return this.text.matchAll(pattern);
  }

  /** Where a global pattern matches with `key` in its first group. The text is searched once for all keys. */
  offsetsOf(pattern: RegExp, key: string): readonly number[] {
    return this.indexOf(pattern).get(key) ?? [];
  }

  /** Each text that a global pattern finds in its first group. */
  keysOf(pattern: RegExp): string[] {
    return [...this.indexOf(pattern).keys()];
  }

  private indexOf(pattern: RegExp): Map<string, number[]> {
    let offsets = this.indexes?.get(pattern);
    if (!offsets) {
      offsets = new Map<string, number[]>();
      for (const { 1: found, index } of this.text.matchAll(pattern)) addTo(offsets, found!, index);
      (this.indexes ??= new Map()).set(pattern, offsets);
    }
    return offsets;
  }

  get outline(): Outline {
    return (this.scanned ??= scan(this.text)).outline;
  }

  /** What Python's tokenizer would refuse. The statements before it are still there. */
  get scanError(): ScanError | undefined {
    return (this.scanned ??= scan(this.text)).error;
  }

  get root(): Statement {
    return (this.statements ??= this.outline.toStatements());
  }

  syntaxOf(statement: Statement): Syntax {
    let syntax = this.parsed.get(statement);
    if (!syntax) this.parsed.set(statement, (syntax = parseStatement(this.text, statement)));
    return syntax;
  }

  /** The one expression of a decorator, a `return` or an `if`. */
  expressionOf(statement: Statement): Expr | undefined {
    const syntax = this.syntaxOf(statement);
    return syntax.kind === "plain" ? syntax.items[0] : undefined;
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Empty outside the text. */
  charAt(offset: number): string {
    return this.text.charAt(offset);
  }

  startsWith(part: string, offset: number): boolean {
    return this.text.startsWith(part, offset);
  }

  /** Matches a sticky pattern at an offset. */
  match(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.text);
  }

  hasAt(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    return pattern.test(this.text);
  }

  /** The name of a `def` or `class`, read without parsing. */
  definedName(statement: Statement): string | undefined {
    const name = this.match(DEFINED_NAME, statement.start)?.[1];
    return name && identifier(name);
  }

  startsStatement(offset: number): boolean {
    return statementAt(this.root, offset)?.start === offset;
  }

  isDocstring(statement: Statement): boolean {
    const opening = this.match(OPENING_QUOTE, statement.start)?.[0];
    return opening !== undefined && skipString(this.text, statement.start + opening.length - 1) === statement.end;
  }

  lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && this.text[start - 1] !== "\n" && this.text[start - 1] !== "\r") start--;
    return start;
  }

  /** The offset of the next line break, or the end of the text. */
  lineEnd(offset: number): number {
    return endOfLine(this.text, offset);
  }

  /** The line, from 0, and the offset at which it starts. */
  lineAt(offset: number): { line: number; start: number } {
    const starts = (this.lineStarts ??= findLineStarts(this.text));
    const line = Math.max(0, countBelow(starts, offset + 1) - 1);
    return { line, start: starts[line]! };
  }

  locate(span: Span): Location {
    const [from, to] = [this.lineAt(span.start), this.lineAt(span.end)];
    const column = (start: number, end: number) => [...this.text.slice(start, end)].length + 1;
    return {
      file: this.file,
      line: from.line + 1,
      column: column(from.start, span.start),
      endLine: to.line + 1,
      endColumn: column(to.start, span.end),
    };
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  if (text.includes("\r")) for (const match of text.matchAll(/\r\n?|\n/g)) starts.push(match.index + match[0].length);
  else for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}
