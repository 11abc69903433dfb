// Edits of whole lines inside functions, and how they move the rest of a file.
import type { Source } from "../syntax/source.ts";
import type { Span } from "../syntax/statement.ts";

/** Whole lines, or none, in the old text and in the new. */
export interface BodyEdit {
  before: Span;
  after: Span;
}

export class BodyEdits {
  constructor(
    private readonly before: Source,
    private readonly after: Source,
    /** In source order. */
    private readonly edits: readonly BodyEdit[],
  ) {}

  /** Whether the texts differ nowhere else. */
  get areComplete(): boolean {
    const [old, current, { edits }] = [this.before.rawText, this.after.rawText, this];
    const isSameUpTo = (edit: BodyEdit | undefined, previous: BodyEdit | undefined) =>
      old.slice(previous?.before.end, edit?.before.start) === current.slice(previous?.after.end, edit?.after.start);
    return [...edits, undefined].every((edit, index) => isSameUpTo(edit, edits[index - 1]));
  }

  /** Whether an offset of the old text is among the edited lines, or at their edge. */
  covers(offset: number): boolean {
    return this.edits.some(({ before }) => before.start <= offset && offset <= before.end);
  }

  /** Where an offset of the old text is now, unless an edit covers it. */
  moveOffset(offset: number): number {
    const last = this.edits.findLast(({ before }) => before.end <= offset);
    return last ? offset + last.after.end - last.before.end : offset;
  }

  /** The same for a line, counted from 1. */
  moveLine(line: number): number {
    const nextLines = ({ before, after }: BodyEdit) =>
      [this.before.lineAt(before.end).line + 1, this.after.lineAt(after.end).line + 1] as const;
    const [old, current] = this.edits.map(nextLines).findLast(([next]) => next <= line) ?? [0, 0];
    return line + current - old;
  }

  /** Whether a global pattern finds the same in both texts. Within edited lines, a match may have moved. */
  keepMatches(pattern: RegExp, keys?: readonly string[]): boolean {
    const matchesIn = (source: Source) =>
      [...source.matchAll(pattern)].filter((match) => keys?.includes(match[1]!) ?? true);
    const [old, current] = [matchesIn(this.before), matchesIn(this.after)];
    const isInPlace = (oldOffset: number, offset: number) => {
      const edit = this.edits.find(({ before }) => before.start <= oldOffset && oldOffset < before.end);
      return edit ? edit.after.start <= offset && offset < edit.after.end : this.moveOffset(oldOffset) === offset;
    };
    const isKept = (match: RegExpExecArray, now: RegExpExecArray) =>
      isInPlace(match.index, now.index) && match.every((group, index) => group === now[index]);
    return old.length === current.length && old.every((match, index) => isKept(match, current[index]!));
  }
}
