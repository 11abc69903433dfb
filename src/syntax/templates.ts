// Statements that differ only in their names have the same tree, so Lezer parses each such form once.
import { RESERVED } from "./tokens.ts";

export interface Template {
  /** The statement with each name cut to one letter. */
  text: string;
  /** For each offset in `text`, the offset in the statement. */
  offsets: number[];
}

const MAX_LENGTH = 200;
const PLAIN = /^[\w .,:()[\]&|=>*-]+$/;
const WORD = /\w+/g;
const KEYWORDS = new Set([...RESERVED, "case", "match", "print", "type"]);

/** Undefined for a statement that is long, or holds strings or comments. */
export function templateOf(statement: string): Template | undefined {
  if (statement.length > MAX_LENGTH || !PLAIN.test(statement)) return undefined;
  const offsets: number[] = [];
  let reached = 0;
  const text = statement.replace(WORD, (word: string, start: number) => {
    if (word.charCodeAt(0) < 65 || KEYWORDS.has(word)) return word;
    while (reached <= start) offsets.push(reached++);
    reached = start + word.length;
    return "x";
  });
  while (reached <= statement.length + 1) offsets.push(reached++);
  return { text, offsets };
}
