// Statements that differ only in names, strings, comments and layout have the same tree. So Lezer, which is slow, gets
// each statement without those, and parses each such form once.
import { hasFields, ScanError, skipString, stringPrefix } from "./strings.ts";
import { RESERVED } from "./tokens.ts";

export interface Template {
  /** The statement with each name and each string cut to one letter, and only the blanks that keep tokens apart. */
  text: string;
  /** For each character of `text`, where what it stands for starts and ends in the statement. */
  starts: number[];
  ends: number[];
}

/** Blanks and comments; then an opening quote with the word before it, a word, or else any one character. */
const PIECE = /((?:[ \t\r\n]|#[^\r\n]*)*)(?:(\w*["'])|(\w+)|([^])|$)/y;
const KEYWORDS = new Set([...RESERVED, "case", "match", "print", "type"]);
const OPERATORS = "+-*/%@&|^~<>=!:";
const NEVER_JOINED = "([{}]),";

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
  const template: Template = { text: "", starts: [], ends: [] };
  let depth = 0;
  let previous = "";
  for (let reached = 0, end; reached < statement.length; reached = end) {
    PIECE.lastIndex = reached;
    const { 1: gap = "", 2: opening, 3: word, 4: other = "" } = PIECE.exec(statement)!;
    const start = reached + gap.length;
    let short = other;
    end = PIECE.lastIndex;
    if (word) short = word.charCodeAt(0) < 65 || KEYWORDS.has(word) ? word : "x";
    else if (opening) {
      const prefix = stringPrefix(statement, end - 1);
      end = skipString(statement, end - 1);
      short = hasFields(prefix) || prefix.length < opening.length - 1 ? statement.slice(start, end) : '"x"';
    }
    const endsLine = depth <= 0 && gap.length > 0 && /[\r\n]/.test(gap);
    if (endsLine) append(template, gap, reached, start);
    else if (gap && couldJoin(previous, short.charAt(0))) append(template, " ", reached, start);
    append(template, short, start, end);
    previous = short.charAt(short.length - 1);
    if (other) depth += Number("([{".includes(other)) - Number(")]}".includes(other));
  }
  return template;
}

const couldJoin = (left: string, right: string): boolean =>
  !NEVER_JOINED.includes(left) &&
  !NEVER_JOINED.includes(right) &&
  OPERATORS.includes(left) === OPERATORS.includes(right);

function append(template: Template, text: string, start: number, end: number): void {
  template.text += text;
  for (let index = 0; index < text.length; index++) {
    template.starts.push(Math.min(start + index, end - 1));
    template.ends.push(index === text.length - 1 ? end : Math.min(start + index + 1, end));
  }
}
