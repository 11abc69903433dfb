// The plan of edits for one file. They address the original text, and may be made in any order.
import MagicString from "magic-string";
import { contains, type Span } from "../../syntax/statement.ts";

export interface Edit extends Span {
  text: string;
  /** The offset in the source that the new text maps back to. */
  origin: number;
}

interface RankedEdit extends Edit {
  /** Orders edits that start at one offset. */
  rank: [phase: number, ...tieBreakers: number[]];
}

const [CLOSING, INSERTING, OPENING, REPLACING] = [0, 1, 2, 3];

export class Edits {
  private readonly edits: RankedEdit[] = [];

  constructor(private readonly text: string) {}

  /** What caused the first edit that writes something. */
  get firstOrigin(): number {
    return this.edits.find(({ text }) => text)?.origin ?? 0;
  }

  /** Edits inside the span are dropped. */
  replace({ start, end }: Span, text: string, origin = start): void {
    this.edits.push({ start, end, text, origin, rank: [REPLACING, -end, -this.edits.length] });
  }

  insert(offset: number, text: string, origin: number): void {
    this.edits.push({ start: offset, end: offset, text, origin, rank: [INSERTING, this.edits.length] });
  }

  /** Of two wrappings of one span, the later goes outside. */
  wrap({ start, end }: Span, before: string, after: string): void {
    const order = this.edits.length;
    this.edits.push({ start, end: start, text: before, origin: start, rank: [OPENING, -end, -order] });
    this.edits.push({ start: end, end, text: after, origin: start, rank: [CLOSING, -start, order] });
  }

  /** An expression with the edits made to it so far. */
  render(span: Span): string {
    const isOwn = (edit: RankedEdit) => contains(span, edit) && edit.origin >= span.start && edit.rank[0] !== INSERTING;
    const shifted = inOrder(this.edits.filter(isOwn)).map((edit) => ({
      ...edit,
      start: edit.start - span.start,
      end: edit.end - span.start,
    }));
    return applyEdits(this.text.slice(span.start, span.end), shifted);
  }

  /** In the order of the output, without overlaps. */
  finish(): Edit[] {
    return inOrder(this.edits);
  }
}

function inOrder(edits: readonly RankedEdit[]): Edit[] {
  const byRank = (a: RankedEdit, b: RankedEdit) =>
    a.rank.map((value, index) => value - b.rank[index]!).find(Boolean) ?? 0;
  let reached = 0;
  return [...edits]
    .sort((a, b) => a.start - b.start || byRank(a, b))
    .filter((edit) => {
      if (edit.start < reached) return false;
      reached = edit.end;
      return true;
    });
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const result = new MagicString(text);
  for (const { start, end, text: replacement } of edits) {
    if (start === end) result.appendLeft(start, replacement);
    else result.update(start, end, replacement);
  }
  return result.toString();
}
