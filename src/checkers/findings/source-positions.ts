import { decode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { LineAndColumn } from "../adapters/checker.ts";

/** A stretch of one output line, and where it comes from. */
interface Piece {
  column: number;
  end: number;
  origin: LineAndColumn;
  isGenerated: boolean;
}

export const compare = (a: LineAndColumn, b: LineAndColumn): number => a.line - b.line || a.column - b.column;

/** Leads from places in lowered code to places in its source. Columns count UTF-16 units. */
export class SourcePositions {
  private readonly segments: SourceMapSegment[][];
  private mapped: LineAndColumn[] | undefined;

  constructor(
    mappings: string,
    private readonly output: readonly string[],
    private readonly source: readonly string[],
  ) {
    this.segments = decode(mappings);
  }

  get sourceText(): string {
    return this.source.join("\n");
  }

  /** What the lowered code keeps of the source. */
  get keptText(): string {
    const keptOf = (pieces: Piece[], line = "") =>
      pieces.map((piece) => (piece.isGenerated ? " " : line.slice(piece.column, piece.end))).join("");
    return this.segments.map((_, index) => keptOf(this.piecesOn(index + 1), this.output[index])).join("\n");
  }

  /** Whether nothing on a line, or between two of its columns, comes from the source. White space does not count. */
  isGenerated(line: number, from = 0, to = Infinity): boolean {
    const isBlank = ({ column, end }: Piece) => !this.output[line - 1]?.slice(column, end).trim();
    const pieces = this.piecesOn(line).filter(({ column, end }) => column < to && end > from);
    return pieces.length > 0 && pieces.every((piece) => piece.isGenerated || isBlank(piece));
  }

  startOf({ line, column }: LineAndColumn): LineAndColumn {
    const pieces = this.piecesOn(line);
    const piece = pieces.findLast((candidate) => candidate.column <= column) ?? pieces[0];
    if (!piece) return this.nearBareLine(line);
    return piece.isGenerated ? piece.origin : shifted(piece, Math.max(column, piece.column));
  }

  spanOf(from: LineAndColumn, to: LineAndColumn): [start: LineAndColumn, end: LineAndColumn] {
    const start = this.startOf(from);
    const first = from.line === to.line ? from.column : 0;
    const covered = this.piecesOn(to.line).filter(({ column, end }) => column < to.column && end > first);
    const ends = covered.map((piece) =>
      piece.isGenerated ? this.endOfReplaced(piece.origin) : shifted(piece, Math.min(to.column, piece.end)),
    );
    if (covered.length === 0) ends.push(this.startOf(to));
    return [start, ends.reduce((latest, end) => (compare(end, latest) > 0 ? end : latest), start)];
  }

  /** The pieces of an output line. They are made on request, since findings touch few lines. */
  private piecesOn(outputLine: number): Piece[] {
    const [segments, text] = [this.segments[outputLine - 1] ?? [], this.output[outputLine - 1] ?? ""];
    return segments.flatMap(([column, , line, sourceColumn], index) => {
      if (line === undefined || sourceColumn === undefined) return [];
      const end = segments[index + 1]?.[0] ?? text.length;
      const isGenerated = !this.source[line]?.startsWith(text.slice(column, end), sourceColumn);
      return { column, end, origin: { line: line + 1, column: sourceColumn }, isGenerated };
    });
  }

  /** The end of the source text that generated text replaced: the next place that the map leads to. */
  private endOfReplaced(origin: LineAndColumn): LineAndColumn {
    this.mapped ??= this.segments
      .flatMap((_, index) => this.piecesOn(index + 1).map((piece) => piece.origin))
      .sort(compare);
    let { line, column } = this.mapped.find((other) => compare(other, origin) > 0) ?? this.endOfLine(origin.line);
    while (line > origin.line && !this.source[line - 1]?.slice(0, column).trim())
      ({ line, column } = this.endOfLine(line - 1));
    return { line, column };
  }

  private endOfLine(line: number): LineAndColumn {
    return { line, column: this.source[line - 1]?.length ?? 0 };
  }

  /** The source position for a line without segments, such as the one after the last line break. */
  private nearBareLine(line: number): LineAndColumn {
    const above = this.segments.findLastIndex((_, index) => index < line && this.piecesOn(index + 1).length > 0);
    const known = this.piecesOn(above + 1).at(-1)?.origin.line ?? 0;
    return { line: Math.min(known + line - (above + 1), this.source.length), column: 0 };
  }
}

function shifted(piece: Piece, column: number): LineAndColumn {
  return { line: piece.origin.line, column: piece.origin.column + column - piece.column };
}
