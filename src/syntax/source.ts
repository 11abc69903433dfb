import type { Location } from "../diagnostic.ts";
import { countBelow } from "../sorted.ts";
import { type Expr, type Syntax } from "./ast.ts";
import { identifier } from "./identifiers.ts";
import type { Outline } from "./outline.ts";
import { parseStatement } from "./parse.ts";
import type { Reads } from "./reads.ts";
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
  /** Present if the cache wants to know what is asked of the text. */
  readonly reads?: Reads;
  /** False only if `part` is not in the text. */
  mayHold(part: string): boolean;
}

/**
 * A file's text, decoded, scanned and parsed no further than anyone has asked. The cache learns here what was looked
 * at and searched for, and keeps its results across any edit that changes neither.
 */
export class Source {
  private scanned: Scanned | undefined;
  private statements: Statement | undefined;
  private lineStarts: number[] | undefined;
  private readonly parsed = new Map<Statement, Syntax>();
  private indexes: Map<RegExp, Map<string, number[]>> | undefined;
  private readonly reads: Reads | undefined;

  constructor(
    readonly file: string,
    private content: string | FileText,
  ) {
    if (typeof content === "string") return;
    if (content.outline) this.scanned = { outline: content.outline };
    this.reads = content.reads;
  }

  /** Counts as a look at all of it, so that any edit of the file makes a full run. The methods below ask for less. */
  get text(): string {
    return this.slice({ start: 0, end: this.length });
  }

  /** Unseen by the cache. Only for what it does anew: scanning, finding syntax errors, and applying edits. */
  get rawText(): string {
    if (typeof this.content === "string") return this.content;
    if (this.reads) this.reads.hasLearntMore = true;
    return (this.content = this.content.text);
  }

  get length(): number {
    return this.rawText.length;
  }

  /** False only if `part` is not in the text. Spares decoding it. */
  mayHold(part: string): boolean {
    this.reads?.parts.add(part);
    const mayHold = typeof this.content === "string" ? this.content.includes(part) : this.content.mayHold(part);
    if (mayHold && this.reads) this.reads.hasLearntMore = true;
    return mayHold;
  }

  includes(part: string): boolean {
    this.reads?.parts.add(part);
    return this.rawText.includes(part);
  }

  /** Searches the whole text with a global pattern. */
  matchAll(pattern: RegExp): IterableIterator<RegExpExecArray> {
    this.reads?.patterns.add(pattern);
    return this.rawText.matchAll(pattern);
  }

  /** Where a global pattern matches with `key` in its first group. The cache minds no other match. */
  offsetsOf(pattern: RegExp, key: string): readonly number[] {
    const { reads } = this;
    if (reads && !reads.keys.get(pattern)?.add(key)) reads.keys.set(pattern, new Set([key]));
    let offsets = this.indexes?.get(pattern);
    if (!offsets) {
      offsets = new Map<string, number[]>();
      for (const { 1: found, index } of this.rawText.matchAll(pattern))
        if (!offsets.get(found!)?.push(index)) offsets.set(found!, [index]);
      (this.indexes ??= new Map()).set(pattern, offsets);
    }
    return offsets.get(key) ?? [];
  }

  /** For indexing a scope. The cache does not see what it reads, so each use of the result needs `noteLookup`. */
  unseen(work: () => void): void {
    const { reads } = this;
    if (reads) reads.isPaused = true;
    try {
      work();
    } finally {
      if (reads) reads.isPaused = false;
    }
  }

  /** Tells the cache that it matters which statements of a scope bind, declare or delete the name. */
  noteLookup(owner: Statement, name: string): void {
    const { reads } = this;
    if (!reads || owner.kind !== "def" || reads.names.get(owner.start)?.add(name)) return;
    reads.names.set(owner.start, new Set([name]));
    reads.mark(owner.start, owner.end);
  }

  get outline(): Outline {
    return (this.scanned ??= scan(this.rawText)).outline;
  }

  /** What Python's tokenizer would refuse. The statements before it are still there. */
  get scanError(): ScanError | undefined {
    return (this.scanned ??= scan(this.rawText)).error;
  }

  get root(): Statement {
    return (this.statements ??= this.outline.toStatements(this.reads));
  }

  syntaxOf(statement: Statement): Syntax {
    let syntax = this.parsed.get(statement);
    if (!syntax) this.parsed.set(statement, (syntax = parseStatement(this.rawText, statement)));
    return syntax;
  }

  /** The one expression of a decorator, a `return` or an `if`. */
  expressionOf(statement: Statement): Expr | undefined {
    const syntax = this.syntaxOf(statement);
    return syntax.kind === "plain" ? syntax.items[0] : undefined;
  }

  slice({ start, end }: Span): string {
    this.reads?.mark(start, end);
    return this.rawText.slice(start, end);
  }

  /** Empty outside the text. */
  charAt(offset: number): string {
    this.reads?.mark(offset, offset + 1);
    return this.rawText.charAt(offset);
  }

  startsWith(part: string, offset: number): boolean {
    this.reads?.mark(offset, offset + part.length);
    return this.rawText.startsWith(part, offset);
  }

  /** Matches a sticky pattern at an offset. */
  match(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    const match = pattern.exec(this.rawText);
    this.reads?.mark(offset, Math.max(offset + 1, pattern.lastIndex));
    return match;
  }

  hasAt(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    const isThere = pattern.test(this.rawText);
    this.reads?.mark(offset, Math.max(offset + 1, pattern.lastIndex));
    return isThere;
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
    return opening !== undefined && skipString(this.rawText, statement.start + opening.length - 1) === statement.end;
  }

  lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && this.rawText[start - 1] !== "\n" && this.rawText[start - 1] !== "\r") start--;
    this.reads?.mark(start, offset);
    return start;
  }

  /** The offset of the next line break, or the end of the text. */
  lineEnd(offset: number): number {
    const end = endOfLine(this.rawText, offset);
    this.reads?.mark(offset, end);
    return end;
  }

  /** The line, from 0, and the offset at which it starts. */
  lineAt(offset: number): { line: number; start: number } {
    const starts = (this.lineStarts ??= findLineStarts(this.rawText));
    const line = Math.max(0, countBelow(starts, offset + 1) - 1);
    return { line, start: starts[line]! };
  }

  locate(span: Span): Location {
    this.reads?.mark(span.start - 1, span.end + 1);
    const [from, to] = [this.lineAt(span.start), this.lineAt(span.end)];
    const column = (start: number, end: number) => [...this.rawText.slice(start, end)].length + 1;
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
