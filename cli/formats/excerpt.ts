import type { Location } from "../../src/diagnostic.ts";
import { displayWidth, harmless } from "./display.ts";

/** A source line as it is printed, and the terminal cells of it to underline. */
export interface ExcerptLine {
  number: number;
  text: string;
  indent: number;
  width: number;
}

/** A longer span shows its first lines and its last. */
const MAX_LINES = 4;
/** A longer line is cut around the span. Both count code points. */
const MAX_LINE_LENGTH = 160;
const CONTEXT_LENGTH = 40;

/** The lines that show a span. Empty if the file has no such line. */
export function excerpt(lines: readonly string[], span: Location): ExcerptLine[] {
  if (span.line < 1 || span.line > lines.length) return [];
  const endsAtLineStart = span.endLine > span.line && span.endColumn === 1;
  const last = Math.max(span.line, Math.min(lines.length, span.endLine - (endsAtLineStart ? 1 : 0)));
  const leading = Array.from({ length: Math.min(last - span.line, MAX_LINES - 1) }, (_, index) => span.line + index);
  return [...leading, last].map((number) => {
    const characters = [...(lines[number - 1] ?? "")];
    const firstVisible = characters.findIndex((character) => /\S/.test(character));
    const start = number === span.line ? span.column - 1 : firstVisible;
    const end = number === span.endLine ? span.endColumn - 1 : characters.length;
    const line = underline(characters, Math.min(Math.max(start, 0), characters.length), end);
    // An empty span still needs a mark; a blank line inside a span does not.
    return { number, ...line, width: number === span.line || number === last ? Math.max(line.width, 1) : line.width };
  });
}

function underline(characters: readonly string[], start: number, end: number): Omit<ExcerptLine, "number"> {
  const from = characters.length > MAX_LINE_LENGTH ? Math.max(0, start - CONTEXT_LENGTH) : 0;
  const to = from + MAX_LINE_LENGTH;
  const shown = (first: number, last: number) => harmless(characters.slice(first, Math.max(last, 0)).join(""));
  const before = (from > 0 ? "..." : "") + shown(from, start);
  return {
    text: before + shown(start, to) + (to < characters.length ? "..." : ""),
    indent: displayWidth(before),
    width: displayWidth(shown(start, Math.min(end, to))),
  };
}
