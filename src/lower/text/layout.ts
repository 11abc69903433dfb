// Adds and removes whole statements, in the file's own indentation and line ends.
import { addTo } from "../../lists.ts";
import type { Module } from "../../resolve/module.ts";
import type { Source } from "../../syntax/source.ts";
import { blockEnd, sibling, type Statement } from "../../syntax/statement.ts";
import type { Edit, Edits } from "./edits.ts";
import { withLintComment } from "./lint-comments.ts";
import { areValidLines, InvalidOutput } from "./verification.ts";

/** The gap before `block.body[index]`. */
export interface InsertionPoint {
  block: Statement;
  index: number;
}

export interface Addendum {
  /** A leading tab is one level of indentation. */
  lines: readonly string[];
  origin: number;
  /** Imports and single statements stand close to their neighbours; definitions get blank lines. */
  isTight?: boolean;
}

const BLANK_LINE = /[ \t\f]*(?:[\r\n]|$)/y;
const LINE_BREAK = /\r\n?|\n/y;
const INDENTED_COMMENT = /[ \t]+#/y;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => (line ? `\t${line}` : line));

export class Layout {
  readonly newline: string;
  private readonly source: Source;
  private readonly addenda = new Map<Statement, Map<number, Addendum[]>>();
  private readonly removed = new Map<Statement, boolean>();
  private readonly detached = new Set<Statement>();
  private readonly decorators: { below: Statement; decorator: string }[] = [];
  private unit: string | undefined;

  constructor(
    private readonly module: Module,
    private readonly edits: Edits,
  ) {
    this.source = module.source;
    this.newline = this.source.match(LINE_BREAK, this.source.lineEnd(0))?.[0] ?? "\n";
  }

  add({ block, index }: InsertionPoint, addendum: Addendum): void {
    if (!areValidLines(addendum.lines))
      throw new InvalidOutput({ start: addendum.origin, end: addendum.origin }, addendum.lines.join(" "));
    const gaps = this.addenda.get(block) ?? new Map<number, Addendum[]>();
    addTo(gaps, index, addendum);
    this.addenda.set(block, gaps);
  }

  /** Puts one more decorator right above another. */
  decorate(below: Statement, decorator: string): void {
    this.decorators.push({ below, decorator });
  }

  remove(statement: Statement, { keepComment = false } = {}): void {
    this.removed.set(statement, keepComment);
  }

  /** The start of a body, after its docstring. */
  startOf(block: Statement): InsertionPoint {
    const [first] = block.body!;
    return { block, index: first && this.source.isDocstring(first) ? 1 : 0 };
  }

  indentOf(statement: Statement): string {
    const first = statement.parent!.body![0]!;
    if (first.inline) return this.indentOf(statement.parent!) + this.indentUnit;
    return /^\f*([ \t]*)/.exec(this.source.slice({ start: this.source.lineStart(first.start), end: first.start }))![1]!;
  }

  /** All that is planned so far. */
  get pending(): { edits: Edit[]; lines: string[]; removed: Set<Statement> } {
    const addenda = [...this.addenda.values()].flatMap((gaps) => [...gaps.values()].flat());
    return {
      edits: this.edits.finish(),
      lines: addenda.flatMap(({ lines }) => lines),
      removed: new Set(this.removed.keys()),
    };
  }

  /** Turns what was added and removed into edits. */
  commit(): void {
    for (const [block, gaps] of this.addenda) for (const [index, addenda] of gaps) this.fill({ block, index }, addenda);
    for (const { below, decorator } of this.decorators)
      this.edits.insert(below.start, decorator + this.newline + this.indentOf(below), below.start);
    for (const [statement, keepComment] of this.removed) this.delete(statement, keepComment);
  }

  private get isLinted(): boolean {
    return this.module.loader.settings.target === "run";
  }

  get indentUnit(): string {
    if (this.unit === undefined) {
      const nested = this.source.root.body!.find(({ body }) => body?.[0] && !body[0].inline)?.body![0];
      this.unit = nested ? this.indentOf(nested) : "    ";
    }
    return this.unit;
  }

  private fill({ block, index }: InsertionPoint, addenda: Addendum[]): void {
    const body = block.body!;
    const [previous, next] = [body[index - 1], body[index]];
    const indent = this.indentOf((next ?? previous)!);
    const gap = this.newline.repeat(block.kind === "module" && !this.module.isStub ? 2 : 1);
    if (body[0]!.inline) this.detach(body[0]!);
    if (next?.inline) this.detach(next);
    const offset = next?.inline
      ? next.start
      : previous
        ? this.lineAfter(previous, indent)
        : this.source.lineStart(next!.start);
    const isUnterminated = offset === this.source.length && !/[\r\n]/.test(this.source.charAt(offset - 1));

    addenda.forEach(({ lines, origin, isTight }, position) => {
      const commented = this.isLinted ? lines.map((line) => withLintComment(line, this.module.isStub)) : lines;
      const laidOut = commented.map((line) => line && indent + this.withIndentUnits(line));
      const before = (previous || position > 0) && !isTight ? gap : "";
      const after =
        position === addenda.length - 1 && !isTight && this.touchesCode({ block, index }, offset) ? gap : "";
      let text = before + laidOut.join(this.newline) + this.newline + after;
      if (isUnterminated) text = this.newline + text.slice(0, -this.newline.length);
      // A detached statement has its indentation before it already.
      if (next?.inline) text = text.trimStart() + indent;
      this.edits.insert(offset, text, origin);
    });
  }

  /** Whether a line of the user's would directly follow what is added at a point. */
  private touchesCode({ block, index }: InsertionPoint, offset: number): boolean {
    const next = block.body![index];
    if (!next || !this.removed.has(next)) return !this.source.hasAt(BLANK_LINE, offset);
    if (this.addenda.get(block)!.has(index + 1)) return false;
    return this.touchesCode({ block, index: index + 1 }, this.lineAfter(next, this.indentOf(next)));
  }

  private withIndentUnits(line: string): string {
    return line.startsWith("\t") ? this.indentUnit + this.withIndentUnits(line.slice(1)) : line;
  }

  /** Moves a statement that follows a colon or a semicolon to a line of its own. */
  private detach(statement: Statement): void {
    if (this.detached.has(statement)) return;
    this.detached.add(statement);
    const before = sibling(statement, -1) ?? statement.parent!;
    this.edits.replace(
      { start: before.end, end: statement.start },
      this.newline + this.indentOf(statement),
      statement.start,
    );
  }

  /** The start of the line after a statement, and after the comments that close its block. */
  private lineAfter(statement: Statement, indent: string): number {
    const isDeeperComment = (start: number) =>
      this.source.startsWith(indent, start) && this.source.hasAt(INDENTED_COMMENT, start + indent.length);
    let offset = blockEnd(statement);
    do {
      offset = this.source.lineEnd(offset);
      offset += this.source.match(LINE_BREAK, offset)?.[0].length ?? 0;
    } while (isDeeperComment(offset));
    return offset;
  }

  private delete(statement: Statement, keepComment: boolean): void {
    const block = statement.parent!;
    const emptiesBlock =
      block.kind !== "module" && statement.index === 0 && block.body!.every((other) => this.removed.has(other));
    if (emptiesBlock || statement.inline || sibling(statement, 1)?.inline) return this.edits.replace(statement, "pass");
    const lineEnd = this.source.lineEnd(statement.end);
    const comment = this.source.slice({ start: statement.end, end: lineEnd }).indexOf("#");
    if (keepComment && comment >= 0)
      return this.edits.replace({ start: statement.start, end: statement.end + comment }, "");
    const end = lineEnd + (this.source.match(LINE_BREAK, lineEnd)?.[0].length ?? 0);
    let start = this.source.lineStart(statement.start);
    // An import that stood between blank lines takes one with it, or the imports would count as unformatted.
    const isAmongImports = statement.kind === "import" && sibling(statement, -1)?.kind === "import";
    if (this.isLinted && isAmongImports && this.source.hasAt(BLANK_LINE, end)) {
      const above = this.source.lineStart(start - this.newline.length);
      if (this.source.hasAt(BLANK_LINE, above)) start = above;
    }
    this.edits.replace({ start, end }, "");
  }
}
