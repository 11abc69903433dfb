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

const GAP = /(?:[ \t\r\n]|#[^\r\n]*)*/y;
const WORD = /\w*/y;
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
    const first = statement.charCodeAt(start);
    const outerDepth = depth;
    end = first < 48 ? start : endOf(WORD, statement, start);
    let short = statement.slice(start, end);
    if (statement[end] === '"' || statement[end] === "'") {
      const prefix = stringPrefix(statement, end);
      end = skipString(statement, end);
      short = hasFields(prefix) || prefix.length < short.length ? statement.slice(start, end) : '"x"';
    } else if (short === "") {
      short = statement.charAt(end++);
      if (short) depth += Number("([{".includes(short)) - Number(")]}".includes(short));
    } else if (first >= 65 && !KEYWORDS.has(short)) short = "x";
    const gap = start > reached ? statement.slice(reached, start) : "";
    const endsLine = (outerDepth <= 0 || previous === "\\") && gap.length > 0 && /[\r\n]/.test(gap);
    if (endsLine) append(template, gap, reached, start);
    else if (gap && couldJoin(previous, short.charAt(0))) append(template, " ", reached, start);
    append(template, short, start, end);
    previous = short.charAt(short.length - 1);
  }
  return template;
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
