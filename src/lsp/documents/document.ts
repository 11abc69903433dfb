import type { Position, Range, TextEdit } from "vscode-languageserver-protocol";
import { splitLines } from "../../input/lines.ts";
import { SourcePositions } from "../../checkers/findings/source-positions.ts";
import type { Diagnostic } from "../../diagnostic.ts";
import { Source } from "../../syntax/source.ts";
import { contains, type Span } from "../../syntax/statement.ts";
import { Output, type Edit } from "../../engine.ts";
import type { Repaired } from "./repair.ts";
import { shifted, StandIns } from "./stand-ins.ts";
import { Text } from "./text.ts";

const WORD_CHARACTER = /\p{ID_Continue}/u;

/** Generated names have this form. */
export const privateWordsIn = (text: string): string[] =>
  text.match(/(?<!\p{ID_Continue})_(?!_)\p{ID_Continue}+/gu) ?? [];

/** One version of a Python file: the text that the editor has, the text that the server gets, and the ways between. */
export class Document {
  readonly lowered: Text;
  readonly standIns: StandIns;
  /** The private names in the source, and those that only generated text has. */
  readonly writtenNames: ReadonlySet<string>;
  readonly generatedNames: ReadonlySet<string>;
  /** Brackets that are closed for the server, which therefore cannot report them. */
  private readonly closings: readonly Edit[];
  private readonly output: Output;
  private foundOrigins: SourcePositions | undefined;

  constructor(
    readonly file: string,
    readonly source: Text,
    readonly repaired: Repaired,
    readonly edits: readonly Edit[],
    /** protomerge's own. */
    readonly diagnostics: readonly Diagnostic[],
  ) {
    this.closings = this.isLowered
      ? repaired.closings.filter(({ end }) => !edits.some((edit) => edit.start < end && end < edit.end))
      : [];
    const all = [...this.closings, ...edits.map(withNestedImports)].sort((a, b) => a.start - b.start);
    this.standIns = new StandIns(source.content, repaired, all);
    this.output = new Output(new Source(file, source.content), this.standIns.layout.edits);
    this.lowered = this.isLowered ? new Text(this.output.code, source.encoding) : source;
    this.writtenNames = new Set(privateWordsIn(source.content));
    const generated = edits.flatMap(({ text }) => privateWordsIn(text));
    this.generatedNames = new Set(generated.filter((name) => !this.writtenNames.has(name)));
  }

  get isLowered(): boolean {
    return this.edits.length > 0;
  }

  get origins(): SourcePositions {
    const { output, lowered, source } = this;
    return (this.foundOrigins ??= new SourcePositions(
      output.mappings,
      splitLines(lowered.content),
      splitLines(source.content),
    ));
  }

  /** protomerge's own, with one for each bracket that it has closed. */
  get allDiagnostics(): Diagnostic[] {
    const unclosed = this.closings.map(({ origin, end, text }): Diagnostic => {
      const place = new Source(this.file, this.source.content).locate({ start: origin, end });
      return {
        ...place,
        severity: "error",
        rule: "syntax-error",
        message: `expected \`${text}\``,
        origin: "protomerge",
        related: [],
      };
    });
    return [...this.diagnostics, ...unclosed];
  }

  equals(other: Document | undefined): boolean {
    const isSameText = this.lowered.content === other?.lowered.content;
    return other === this || (isSameText && JSON.stringify(this.diagnostics) === JSON.stringify(other.diagnostics));
  }

  /** A cursor stays with the word that it touches. */
  loweredPosition(position: Position): Position {
    const offset = this.source.offsetAt(position);
    const { layout } = this.standIns;
    const inName = this.standIns.of({ start: offset, end: offset });
    if (inName) return this.lowered.positionAt(inName.start);
    const isAtWord = WORD_CHARACTER.test(this.source.content[offset] ?? "");
    const isHidden = this.edits.some(({ start, end }) => start < offset && offset < end);
    return this.lowered.positionAt(isAtWord || isHidden ? layout.offsetAfter(offset) : layout.offsetBefore(offset));
  }

  /** The word at a position of the source, and whether lowering leaves nothing there that the server could answer for. */
  wordAt(position: Position): { word: string; isHidden: boolean } {
    const offset = this.source.offsetAt(position);
    const { start, end } = this.source.line(position.line);
    const before = /\p{ID_Continue}*$/u.exec(this.source.slice({ start, end: offset }))![0];
    const after = /^\p{ID_Continue}*/u.exec(this.source.slice({ start: offset, end }))![0];
    const holds = (span: Span) =>
      span.start <= offset - before.length && offset + after.length <= span.end && span.end > span.start;
    return {
      word: before + after,
      isHidden: this.edits.some(holds) && !this.standIns.names.some(({ source }) => holds(source)),
    };
  }

  loweredRange(range: Range): Range {
    const span = this.source.spanOf(range);
    return this.lowered.rangeOf(this.standIns.of(span) ?? this.standIns.layout.toLowered(span));
  }

  /** Every range of the source that holds this very text: the one it was copied from, and the names it stands in for. */
  exactRanges(range: Range): Range[] {
    const span = this.lowered.spanOf(range);
    const { names, layout } = this.standIns;
    const hidden = names
      .filter(({ lowered }) => contains(lowered, span))
      .map(({ source, lowered }) => shifted(span, source.start - lowered.start));
    return [layout.toSource(span) ?? [], hidden].flat().map((each) => this.source.rangeOf(each));
  }

  /** Generated text leads to what caused it, as it does in `check`. */
  nearestRange(range: Range): Range {
    const span = this.lowered.spanOf(range);
    const { layout } = this.standIns;
    const first = layout.toSource({ start: span.start, end: Math.min(span.start + 1, span.end) });
    const last = layout.toSource({ start: Math.max(span.end - 1, span.start), end: span.end });
    if (first && last) return this.source.rangeOf({ start: first.start, end: last.end });

    const place = (offset: number) => {
      const line = this.lowered.lineOf(offset);
      return { line: line + 1, column: offset - this.lowered.line(line).start };
    };
    const [start, end] = this.origins
      .spanOf(place(span.start), place(span.end))
      .map(({ line, column }) => this.source.offsetAt({ line: line - 1, character: column }, "utf-16"));
    return this.source.rangeOf({ start: start!, end: end! });
  }

  /** Where an edit adds whole lines among generated ones, as a new import does: the same gap between source lines. */
  gapFor({ range, newText }: TextEdit): Range | undefined {
    const { start, end } = this.lowered.spanOf(range);
    const edit = this.standIns.layout.editAt(start);
    const isBreak = (character: string | undefined) => character === undefined || /[\r\n]/.test(character);
    if (start !== end || !edit || /^[\r\n]*[ \t]/.test(newText)) return undefined;
    const addsAbove = isBreak(this.lowered.content[start - 1]) && isBreak(newText.at(-1));
    const addsBelow = isBreak(this.lowered.content[start]) && isBreak(newText[0]);
    const { content } = this.source;
    const line = this.source.lineOf(edit.start);
    const isAtLineStart = isBreak(content[edit.start - 1]);
    if (!isAtLineStart && !/^\s*(#.*)?$/.test(content.slice(edit.start, this.source.line(line).end))) return undefined;
    const next = isAtLineStart ? line : line + 1;
    const offset = addsAbove ? this.source.line(next).start : this.source.line(next - 1).end;
    const fits = addsAbove ? isBreak(content[offset - 1]) : addsBelow && next > 0;
    return fits && !/^[ \t]+\S/.test(this.source.slice(this.source.line(next)))
      ? this.source.rangeOf({ start: offset, end: offset })
      : undefined;
  }

  isGenerated(position: Position): boolean {
    return this.standIns.layout.editAt(this.lowered.offsetAt(position)) !== undefined;
  }

  /** False when a range is partly copied and partly generated. */
  isUnmixed(range: Range): boolean {
    const span = this.lowered.spanOf(range);
    const { layout } = this.standIns;
    const edit = layout.editAt(span.start);
    return layout.toSource(span) !== undefined || (edit !== undefined && contains(layout.loweredSpanOf(edit), span));
  }

  isInExtraLines(position: Position): boolean {
    const { extraLines } = this.standIns;
    const offset = this.lowered.offsetAt(position);
    return extraLines !== undefined && offset > extraLines.start && offset < extraLines.end;
  }

  /** The text of a line, if protomerge wrote all of it. */
  generatedLine(line: number): string | undefined {
    const span = this.lowered.line(line);
    const text = this.lowered.slice(span);
    const { layout } = this.standIns;
    const edit = layout.editAt(span.end - text.trimStart().length);
    return edit && layout.loweredSpanOf(edit).end >= span.end ? text : undefined;
  }
}

/**
 * Puts each generated import under `if True:`. A server looks only at top-level imports when it adds one, so it then
 * neither extends a generated import nor takes `typing` for imported.
 */
const withNestedImports = (edit: Edit): Edit =>
  edit.start < edit.end
    ? edit
    : { ...edit, text: edit.text.replace(/^(?=import |from (?!__future__))/gm, "if True: ") };
