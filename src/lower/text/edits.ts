// The plan of edits for one file. They address the original text, and may be made in any order.
import MagicString from "magic-string";
import { contains, type Span } from "../../syntax/statement.ts";

export interface Edit extends Span {
  text: string;
  /** The offset in the source that the new text maps back to. */
  origin: number;
}

/** An edit in a later version of its text. `move` gives the new place of an offset. */
export const movedEdit = ({ start, end, origin, text }: Edit, move: (offset: number) => number): Edit => ({
  start: move(start),
  end: move(end),
  origin: move(origin),
  text,
});

interface RankedEdit extends Edit {
  /** Orders edits that start at one offset. */
  rank: [phase: number, ...tieBreakers: number[]];
  /** Set on both halves of a hint. */
  hint?: object;
}

const [CLOSING, INSERTING, OPENING, REPLACING] = [0, 1, 2, 3];
/** Python refuses a NUL in source, so none of the user's text looks like this. */
const REPETITION = /\0(\d+):(\d+)\0/g;
/** Repeated code holds repeated code in its turn; past this length it is repeated without its hints. */
const MAX_REPEATED_LENGTH = 2000;

/** Stands in generated text for a span of the source, with all the edits that it gets in the end. */
export const repetitionOf = ({ start, end }: Span): string => `\0${start}:${end}\0`;

export const withoutRepetitions = (text: string): string => text.replace(REPETITION, "_");

export class Edits {
  constructor(
    private readonly text: string,
    private readonly edits: RankedEdit[] = [],
  ) {}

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
  wrap({ start, end }: Span, before: string, after: string, hint?: object): void {
    const order = this.edits.length + (hint ? 2 ** 30 : 0);
    this.edits.push({ start, end: start, text: before, origin: start, rank: [OPENING, -end, -order], hint });
    this.edits.push({ start: end, end, text: after, origin: start, rank: [CLOSING, -start, order], hint });
  }

  /** The edits so far, in groups that are plans of their own. */
  groupBy<Key>(keyOf: (edit: Edit) => Key): Map<Key, Edits> {
    const groups = new Map<Key, Edits>();
    for (const edit of this.edits) {
      const key = keyOf(edit);
      (groups.get(key) ?? groups.set(key, new Edits(this.text)).get(key)!).edits.push(edit);
    }
    return groups;
  }

  copy(): Edits {
    return new Edits(this.text, [...this.edits]);
  }

  /** An expression with the edits made to it so far, and those hints that were made before the one of order `limit`. */
  render(span: Span, limit = Infinity): string {
    const isOwn = (edit: RankedEdit) =>
      contains(span, edit) &&
      edit.origin >= span.start &&
      edit.rank[0] !== INSERTING &&
      (!edit.hint || orderOf(edit) < limit) &&
      !wrapsMore(edit, span);
    const shifted = this.withRepetitions(inOrder(this.edits.filter(isOwn))).map((edit) => ({
      ...edit,
      start: edit.start - span.start,
      end: edit.end - span.start,
    }));
    return applyEdits(this.text.slice(span.start, span.end), shifted);
  }

  /** In the order of the output, without overlaps. */
  finish(): (Edit & { hint?: object })[] {
    return this.withRepetitions(inOrder(this.edits));
  }

  private withRepetitions(edits: RankedEdit[]): RankedEdit[] {
    const repeatIn = (edit: RankedEdit) => (_: string, start: string, end: string) => {
      const span = { start: Number(start), end: Number(end) };
      const text = this.render(span, edit.hint ? orderOf(edit) : Infinity);
      return text.length > MAX_REPEATED_LENGTH ? this.render(span, 0) : text;
    };
    return edits.map((edit) =>
      edit.text.includes("\0") ? { ...edit, text: edit.text.replace(REPETITION, repeatIn(edit)) } : edit,
    );
  }
}

const orderOf = ({ rank }: RankedEdit): number => Math.abs(rank.at(-1)!);

/** It opens a wrapping that starts with the span, and ends after it. */
const wrapsMore = ({ rank: [phase, negatedEnd] }: RankedEdit, { end }: Span): boolean =>
  phase === OPENING && -negatedEnd! > end;

function inOrder(edits: readonly RankedEdit[]): RankedEdit[] {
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
