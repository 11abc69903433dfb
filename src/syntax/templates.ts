// Statements that differ only in names, strings, comments and layout have the same tree. So Lezer, which is slow, gets
// each statement without those, and parses each such form once.
import { ScanError, skipString } from "./strings.ts";
import { RESERVED } from "./tokens.ts";

export interface Template {
  /** The statement with each name and each string cut to one letter, and only the blanks that keep tokens apart. */
  text: string;
  /** For each character of `text`, where what it stands for starts and ends in the statement. */
  starts: number[];
  ends: number[];
}

const GAP = /(?:[ \t\r\n]|#[^\r\n]*)*/y;
const WORD = /\w*/y;
const NAME = /^[A-Za-z_]/;
const STRING_WITHOUT_FIELDS = /^(?:[rbu]|rb|br)?["']/i;
/** No gap starts with a later character. */
const HASH = 35;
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
    const start = statement.charCodeAt(reached) > HASH ? reached : endOf(GAP, statement, reached);
    end = endOfToken(statement, start);
    const gap = statement.slice(reached, start);
    const token = shortened(statement.slice(start, end));
    const endsLine = gap !== "" && (depth <= 0 || previous === "\\") && /[\r\n]/.test(gap);
    if (endsLine) append(template, gap, reached, start);
    else if (gap && couldJoin(previous, token.charAt(0))) append(template, " ", reached, start);
    append(template, token, start, end);
    previous = token.charAt(token.length - 1);
    if (token.length === 1) depth += Number("([{".includes(token)) - Number(")]}".includes(token));
  }
  return template;
}

/** Of a word, a string with the word before it, or else any one character. */
function endOfToken(text: string, start: number): number {
  const end = endOf(WORD, text, start);
  return text[end] === '"' || text[end] === "'" ? skipString(text, end) : Math.max(end, start + 1);
}

function shortened(token: string): string {
  if (token.endsWith('"') || token.endsWith("'")) return STRING_WITHOUT_FIELDS.test(token) ? '"x"' : token;
  return NAME.test(token) && !KEYWORDS.has(token) ? "x" : token;
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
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
