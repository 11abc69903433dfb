/** Text that Python's tokenizer refuses. */
export class ScanError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const LINE_FEED = 10;
const RETURN = 13;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
const MAX_FIELD_NESTING = 200;
const REST_OF_LINE = /[^\r\n]*/y;
const PLAIN_CONTENT = /[^"'\\{]*/y;
const PLAIN_LINE = /[^"'\\{\r\n]*/y;
const SHORT_STRING = 40;
const PREFIX = /(?<![\p{ID_Continue}])(?:[rbuft]|r[bft]|[bft]r)$/iu;

/** The letters before an opening quote, in lower case. */
export function stringPrefix(text: string, quote: number): string {
  const letter = text.charCodeAt(quote - 1);
  if (!(letter > 64) || letter === 91 || letter === 123) return "";
  // Nearly every prefix is one letter after a blank or a bracket.
  if (letter >= 97 && text.charCodeAt(quote - 2) < 48)
    return "rbuft".includes(text[quote - 1]!) ? text[quote - 1]! : "";
  const before = text.slice(Math.max(0, quote - 3), quote);
  return PREFIX.exec(before)?.[0].toLowerCase() ?? "";
}

export const hasFields = (prefix: string): boolean => prefix.includes("f") || prefix.includes("t");

export function quoteAt(text: string, offset: number): string {
  const mark = text.charAt(offset);
  return text[offset + 1] === mark && text[offset + 2] === mark ? mark + mark + mark : mark;
}

export function endOfLine(text: string, offset: number): number {
  if (offset >= text.length || text.charCodeAt(offset) === LINE_FEED) return offset;
  REST_OF_LINE.lastIndex = offset;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}

/** `skipString`, with shortcuts for strings that have no fields. */
export function skipStringQuickly(text: string, codes: Uint8Array, start: number): number {
  const mark = codes[start]!;
  let at = start + 1;
  if (start > 0 && codes[start - 1]! > 64 && hasFields(stringPrefix(text, start))) return skipString(text, start);
  if (codes[at] === mark && codes[at + 1] === mark) {
    at = text.indexOf(mark === 34 ? '"""' : "'''", at + 2);
    return at > 0 && codes[at - 1] !== BACKSLASH ? at + 3 : skipString(text, start);
  }
  for (let code = codes[at]!; code > RETURN; code = codes[++at]!) {
    if (code === mark) return at + 1;
    if (code === BACKSLASH && codes[++at]! <= RETURN) break;
  }
  return skipString(text, start);
}

/** The offset after the string whose opening quote is at `start`. */
export function skipString(text: string, start: number, nesting = 0): number {
  const mark = text.charCodeAt(start);
  const triple = text.charCodeAt(start + 1) === mark && text.charCodeAt(start + 2) === mark;
  const prefix = stringPrefix(text, start);
  const formatted = hasFields(prefix);
  for (let at = start + (triple ? 3 : 1); at < text.length; at++) {
    // A pattern is quicker than this loop, once the text is long enough to pay for the call.
    if (triple || at > start + SHORT_STRING) {
      const plain = triple ? PLAIN_CONTENT : PLAIN_LINE;
      plain.lastIndex = at;
      plain.test(text);
      at = plain.lastIndex;
    }
    const code = text.charCodeAt(at);
    if (code === mark) {
      if (!triple) return at + 1;
      if (text.charCodeAt(at + 1) === mark && text.charCodeAt(at + 2) === mark) return at + 3;
    } else if (code === BACKSLASH) {
      if (text.startsWith("\r\n", at + 1)) at += 2;
      else if (formatted && !prefix.includes("r") && text.startsWith("N{", at + 1)) at += 2;
      else if (!formatted || text.charCodeAt(at + 1) !== OPEN_BRACE) at++;
    } else if (code === OPEN_BRACE && formatted) {
      at = text.charCodeAt(at + 1) === OPEN_BRACE ? at + 1 : skipField(text, at, nesting + 1) - 1;
    } else if (!triple && (code === LINE_FEED || code === RETURN)) break;
  }
  throw new ScanError("this string is never closed", start);
}

/** Since Python 3.12, a replacement field may hold any quotes, comments and line ends. */
function skipField(text: string, start: number, nesting: number): number {
  if (nesting > MAX_FIELD_NESTING) throw new ScanError("f-strings are nested too deeply", start);
  let depth = 0;
  let inFormat = false;
  for (let at = start + 1; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === "}" && depth === 0) return at + 1;
    if (inFormat) {
      if (char === "{") at = skipField(text, at, nesting + 1) - 1;
    } else if (char === '"' || char === "'") at = skipString(text, at, nesting) - 1;
    else if (char === "#") at = endOfLine(text, at);
    else if ("([{".includes(char)) depth++;
    else if (")]}".includes(char)) depth--;
    else if (char === ":" && depth === 0) inFormat = true;
  }
  throw new ScanError("this replacement field is never closed", start);
}
