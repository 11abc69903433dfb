// Edits that stay inside the bodies of functions, and how they move the rest of a file.
import { MODULE_ROW, NO_ROW, type Outline } from "../../syntax/outline.ts";
import type { Source } from "../../syntax/source.ts";
import type { Span } from "../../syntax/statement.ts";
import { endOfLine } from "../../syntax/strings.ts";

/** One function's body, in the old text and in the new. */
interface BodyEdit {
  before: Span;
  after: Span;
}

/** The lines between a function's header and the end of its last statement's line. */
function bodyOf({ outline, rawText }: Source, row: number): Span | undefined {
  const first = outline.firstIn(row);
  if (outline.kindOf(row) !== "def" || first === NO_ROW || outline.isInline(first)) return undefined;
  let last = row;
  while (outline.lastIn(last) !== NO_ROW) last = outline.lastIn(last);
  const lineBreak = endOfLine(rawText, outline.endOf(row));
  return {
    start: lineBreak + (rawText.startsWith("\r\n", lineBreak) ? 2 : 1),
    end: endOfLine(rawText, outline.endOf(last)),
  };
}

function rowsIn(outline: Outline, block: number): number[] {
  const rows: number[] = [];
  for (let row = outline.firstIn(block); row !== NO_ROW; row = outline.nextAfter(row)) rows.push(row);
  return rows;
}

export class BodyEdits {
  private constructor(
    private readonly before: Source,
    private readonly after: Source,
    /** In source order. */
    private readonly edits: readonly BodyEdit[],
  ) {}

  /** Undefined unless both texts can be scanned, and differ only in bodies that `mayChange`. */
  static between(before: Source, after: Source, mayChange: (body: Span) => boolean): BodyEdits | undefined {
    const edits: BodyEdit[] = [];
    const [old, current] = [before.rawText, after.rawText];
    const pairBlocks = (oldBlock: number, block: number): boolean => {
      const [oldRows, rows] = [rowsIn(before.outline, oldBlock), rowsIn(after.outline, block)];
      return oldRows.length === rows.length && oldRows.every((oldRow, index) => pairStatements(oldRow, rows[index]!));
    };
    const pairStatements = (oldRow: number, row: number): boolean => {
      const [oldBody, body] = [bodyOf(before, oldRow), bodyOf(after, row)];
      if (!oldBody || !body || !mayChange(oldBody)) return pairBlocks(oldRow, row);
      if (before.slice(oldBody) !== after.slice(body)) edits.push({ before: oldBody, after: body });
      return true;
    };
    if (before.scanError || after.scanError || !pairBlocks(MODULE_ROW, MODULE_ROW)) return undefined;
    const isSameUpTo = (edit: BodyEdit | undefined, previous: BodyEdit | undefined) =>
      old.slice(previous?.before.end, edit?.before.start) === current.slice(previous?.after.end, edit?.after.start);
    const isRestSame = [...edits, undefined].every((edit, index) => isSameUpTo(edit, edits[index - 1]));
    return isRestSame ? new BodyEdits(before, after, edits) : undefined;
  }

  /** Whether an offset of the old text is in an edited body. */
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
    const lastLines = ({ before, after }: BodyEdit) =>
      [this.before.lineAt(before.end).line + 1, this.after.lineAt(after.end).line + 1] as const;
    const [old, current] = this.edits.map(lastLines).findLast(([last]) => last < line) ?? [0, 0];
    return line + current - old;
  }

  /** Whether a global pattern finds the same in both texts. Within an edited body, a match may have moved. */
  keepMatches(pattern: RegExp): boolean {
    const [old, current] = [[...this.before.matchAll(pattern)], [...this.after.matchAll(pattern)]];
    const isInPlace = (oldOffset: number, offset: number) => {
      const edit = this.edits.find(({ before }) => before.start <= oldOffset && oldOffset < before.end);
      return edit ? edit.after.start <= offset && offset < edit.after.end : this.moveOffset(oldOffset) === offset;
    };
    const isKept = (match: RegExpExecArray, now: RegExpExecArray) =>
      isInPlace(match.index, now.index) && match.every((group, index) => group === now[index]);
    return old.length === current.length && old.every((match, index) => isKept(match, current[index]!));
  }
}
