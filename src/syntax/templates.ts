// Statements that differ only in names, strings, comments and layout have the same tree. So Lezer, which is slow, gets
// each statement without those, and parses each such form once.
import { hasFields, ScanError, skipString, stringPrefix } from "./strings.ts";
import { RESERVED } from "./tokens.ts";

export interface Template {
  /** The statement with each name and each string cut to one letter, and each gap in brackets to one blank. */
  text: string;
  /** For each offset in `text`, the offset in the statement. */
  offsets: number[];
}

/** An opening quote with the word before it, a word, a gap, or else any one character. */
const PIECE = /(\w*["'])|(\w+)|((?:[ \t\r\n]|#[^\r\n]*)+)|[^]/y;
const KEYWORDS = new Set([...RESERVED, "case", "match", "print", "type"]);

/** Undefined if a string is never closed. */
export function templateOf(statement: string): Template | undefined {
  try {
    return abbreviate(statement);
  } catch (error) {
    if (error instanceof ScanError) return undefined;
    throw error;
  }
}

function abbreviate(statement: string): Template {
  const offsets: number[] = [];
  let text = "";
  let depth = 0;
  for (let start = 0, end; start < statement.length; start = end) {
    PIECE.lastIndex = start;
    const { 0: piece, 1: opening, 2: word, 3: gap } = PIECE.exec(statement)!;
    let short = piece;
    end = PIECE.lastIndex;
    if (opening) {
      const prefix = stringPrefix(statement, end - 1);
      end = skipString(statement, end - 1);
      short = hasFields(prefix) || prefix.length < opening.length - 1 ? statement.slice(start, end) : '"x"';
    } else if (word) short = word.charCodeAt(0) < 65 || KEYWORDS.has(word) ? word : "x";
    else if (gap) short = depth > 0 ? " " : gap;
    else if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece)) depth--;
    text += short;
    for (let index = 0; index < short.length; index++) offsets.push(Math.min(start + index, end - 1));
  }
  offsets.push(statement.length, statement.length + 1);
  return { text, offsets };
}
