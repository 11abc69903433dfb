import { contains, type Span } from "../../syntax/statement.ts";
import type { Edit } from "../../engine.ts";

/** Maps offsets both ways between a source and the lowered text that a list of edits makes of it. */
export class OffsetMap {
  private readonly placed = new Map<Edit, Span>();
  /** The stretches that lowering copies. There is one before each edit, and one after the last. */
  private readonly copies: { source: number; lowered: Span }[] = [];

  constructor(readonly edits: readonly Edit[]) {
    let [source, start] = [0, 0];
    for (const edit of edits) {
      const end = start + edit.start - source;
      this.copies.push({ source, lowered: { start, end } });
      [source, start] = [edit.end, end + edit.text.length];
      this.placed.set(edit, { start: end, end: start });
    }
    this.copies.push({ source, lowered: { start, end: Infinity } });
  }

  loweredSpanOf(edit: Edit): Span {
    return this.placed.get(edit)!;
  }

  /** The edit that wrote the character at an offset of the lowered text. */
  editAt(offset: number): Edit | undefined {
    const index = this.copyIndexAt(offset);
    return offset >= this.copies[index]!.lowered.end ? this.edits[index] : undefined;
  }

  /** The source span that a lowered span was copied from. Undefined if any of it is generated. */
  toSource(span: Span): Span | undefined {
    const { source, lowered } = this.copies[this.copyIndexAt(span.start)]!;
    const shift = source - lowered.start;
    return contains(lowered, span) ? { start: span.start + shift, end: span.end + shift } : undefined;
  }

  /** From the first to the last character of the source that a span of lowered text holds. */
  copiedWithin({ start, end }: Span): Span {
    const [first, last] = [this.editAt(start), this.editAt(end)];
    return {
      start: first?.start ?? this.toSource({ start, end: start })!.start,
      end: last?.end ?? this.toSource({ start: end, end })!.end,
    };
  }

  /** The lowered span for a source span. It has the replacements within it, but no insertion at its ends. */
  toLowered({ start, end }: Span): Span {
    return { start: this.offsetAfter(start), end: Math.max(this.offsetAfter(start), this.offsetBefore(end)) };
  }

  /** An offset of the source, after whatever is inserted there. */
  offsetAfter(offset: number): number {
    const { source, lowered } = this.copies.findLast((copy) => copy.source <= offset)!;
    return Math.min(lowered.start + offset - source, lowered.end);
  }

  /** An offset of the source, before whatever is inserted there. */
  offsetBefore(offset: number): number {
    const { source, lowered } = this.copies.find(
      (copy) => offset - copy.source <= copy.lowered.end - copy.lowered.start,
    )!;
    return lowered.start + Math.max(offset - source, 0);
  }

  private copyIndexAt(offset: number): number {
    return this.copies.findLastIndex(({ lowered }) => lowered.start <= offset);
  }
}
