import type { Position, Range } from "vscode-languageserver-protocol";
import { splitLines } from "../../input/lines.ts";
import { SourcePositions } from "../../checkers/findings/source-positions.ts";
import type { Diagnostic } from "../../diagnostic.ts";
import { Source } from "../../syntax/source.ts";
import { contains, type Span } from "../../syntax/statement.ts";
import { Output, type Edit } from "../../engine.ts";
import { withNestedImports } from "./generated-imports.ts";
import type { Repaired } from "./repair.ts";
import { shifted, Counterparts } from "./counterparts.ts";
import { Text } from "./text.ts";

const WORD_CHARACTER = /\p{ID_Continue}/u;

/** The words with exactly one leading underscore, which is the form of generated names. */
export const privateWordsIn = (text: string): string[] =>
  text.match(/(?<!\p{ID_Continue})_(?!_)\p{ID_Continue}+/gu) ?? [];

/** One version of a Python file: the text that the editor has, the text that the server gets, and maps between them. */
export class Document {
  readonly lowered: Text;
  readonly counterparts: Counterparts;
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
    /** protomerge's own diagnostics. */
    readonly diagnostics: readonly Diagnostic[],
  ) {
    this.closings = this.isLowered
      ? repaired.closings.filter(({ end }) => !edits.some((edit) => edit.start < end && end < edit.end))
      : [];
    const all = [...this.closings, ...edits.map(withNestedImports)].sort((a, b) => a.start - b.start);
    this.counterparts = new Counterparts(source.content, repaired, all);
    this.output = new Output(new Source(file, source.content), this.counterparts.offsets.edits);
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

  /** protomerge's own diagnostics, with one for each bracket that it has closed. */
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

  /** A cursor's place in the lowered text. It stays with the word that it touches. */
  loweredPosition(position: Position): Position {
    const offset = this.source.offsetAt(position);
    const { offsets } = this.counterparts;
    const inName = this.counterparts.of({ start: offset, end: offset });
    if (inName) return this.lowered.positionAt(inName.start);
    const isAtWord = WORD_CHARACTER.test(this.source.content[offset] ?? "");
    const isHidden = this.edits.some(({ start, end }) => start < offset && offset < end);
    return this.lowered.positionAt(isAtWord || isHidden ? offsets.offsetAfter(offset) : offsets.offsetBefore(offset));
  }

  /** The word at a position of the source, and whether lowering removes it without a counterpart. */
  wordAt(position: Position): { word: string; isHidden: boolean } {
    const offset = this.source.offsetAt(position);
    const { start, end } = this.source.line(position.line);
    const before = /\p{ID_Continue}*$/u.exec(this.source.slice({ start, end: offset }))![0];
    const after = /^\p{ID_Continue}*/u.exec(this.source.slice({ start: offset, end }))![0];
    const holds = (span: Span) =>
      span.start <= offset - before.length && offset + after.length <= span.end && span.end > span.start;
    return {
      word: before + after,
      isHidden: this.edits.some(holds) && !this.counterparts.names.some(({ source }) => holds(source)),
    };
  }

  loweredRange(range: Range): Range {
    const span = this.source.spanOf(range);
    return this.lowered.rangeOf(this.counterparts.of(span) ?? this.counterparts.offsets.toLowered(span));
  }

  /** The source ranges with the same text as a lowered range: its original, and names whose counterpart it is. */
  exactRanges(range: Range): Range[] {
    const span = this.lowered.spanOf(range);
    const { names, offsets } = this.counterparts;
    const hidden = names
      .filter(({ lowered }) => contains(lowered, span))
      .map(({ source, lowered }) => shifted(span, source.start - lowered.start));
    return [offsets.toSource(span) ?? [], hidden].flat().map((each) => this.source.rangeOf(each));
  }

  /** The source range for any lowered range. Generated text leads to what caused it, as it does in `check`. */
  nearestRange(range: Range): Range {
    const span = this.lowered.spanOf(range);
    const { offsets } = this.counterparts;
    const first = offsets.toSource({ start: span.start, end: Math.min(span.start + 1, span.end) });
    const last = offsets.toSource({ start: Math.max(span.end - 1, span.start), end: span.end });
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

  isGenerated(position: Position): boolean {
    return this.counterparts.offsets.editAt(this.lowered.offsetAt(position)) !== undefined;
  }

  /** False when a range is partly copied and partly generated. */
  isUnmixed(range: Range): boolean {
    const span = this.lowered.spanOf(range);
    const { offsets } = this.counterparts;
    const edit = offsets.editAt(span.start);
    return offsets.toSource(span) !== undefined || (edit !== undefined && contains(offsets.loweredSpanOf(edit), span));
  }

  isInExtraLines(position: Position): boolean {
    const { extraLines } = this.counterparts;
    const offset = this.lowered.offsetAt(position);
    return extraLines !== undefined && offset > extraLines.start && offset < extraLines.end;
  }

  /** The text of a line, if protomerge wrote all of it. */
  generatedLine(line: number): string | undefined {
    const span = this.lowered.line(line);
    const text = this.lowered.slice(span);
    const { offsets } = this.counterparts;
    const edit = offsets.editAt(span.end - text.trimStart().length);
    return edit && offsets.loweredSpanOf(edit).end >= span.end ? text : undefined;
  }
}
