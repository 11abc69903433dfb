// Cuts a file into statements and blocks, so that Lezer parses only the statements that matter.
import { codeUnitsOf } from "./code-units.ts";
import { HAS_BODY, INLINE, KINDS, MODULE_ROW, Outline } from "./outline.ts";
import type { StatementKind } from "./statement.ts";
import { endOfLine, ScanError, skipString, skipStringQuickly } from "./strings.ts";

export interface Scanned {
  outline: Outline;
  /** The statements before the error are still in the outline. */
  error?: ScanError;
}

/** Python's own limits. */
const MAX_BRACKETS = 200;
const MAX_INDENTS = 100;

const MODIFIER = /async[\s\\]+|lazy[ \t]+(?=import\b|from\b)/y;
const LINE_IS_OVER = /(?:[ \t\f]|\\(?:\r\n|\r(?!\n)|\n))*(?:[#\r\n]|$)/y;
const BLANKS = /(?:[ \t\f]|\\(?:\r\n?|\n))*/y;

const SIMPLE = KINDS.indexOf("simple");
const DECORATOR = KINDS.indexOf("decorator");
const MATCH = KINDS.indexOf("match");
const CASE = KINDS.indexOf("case");
const FIRST_HEADER = KINDS.indexOf("module");
const CONTINUED: Partial<Record<StatementKind, StatementKind[]>> = {
  elif: ["if", "elif"],
  else: ["if", "elif", "for", "while", "except"],
  except: ["try", "except"],
  finally: ["try", "except", "else"],
};
const MAY_FOLLOW = KINDS.map((kind) => CONTINUED[kind]);

function characterTable(characters: string): Uint8Array {
  const table = new Uint8Array(256);
  for (const character of characters) table[character.charCodeAt(0)] = 1;
  return table;
}

const STRUCTURAL = characterTable("\"'#()[]{}:;=\\\r\n$?`\0");
const JOINS_EQUALS = characterTable("<>!:");

/** No two keywords have the same length, first letter and last letter. */
const slotOf = (first: number, last: number, length: number): number =>
  ((first & 31) << 8) | ((last & 31) << 3) | length;
const KEYWORDS = [...KINDS, "from"];
const KEYWORD_SLOTS = new Uint8Array(1 << 13);
KEYWORDS.forEach((word, index) => {
  if (!["simple", "decorator", "module"].includes(word))
    KEYWORD_SLOTS[slotOf(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length)] = index;
});

const continuesName = (code: number): boolean =>
  code > 127 || code === 95 || (code >= 65 && code <= 90) || (code >= 48 && code <= 57);

// One file is scanned at a time, so these serve them all.
const outline = new Outline();
const brackets = new Int32Array(MAX_BRACKETS);
/** For each open block: its header, and its indentation with tab stops of 8 and of 1, which Python wants to agree. */
const blocks = new Int32Array(MAX_INDENTS + 1);
const widths = new Int32Array(MAX_INDENTS + 1);
const characterCounts = new Int32Array(MAX_INDENTS + 1);

export function scan(text: string): Scanned {
  outline.clear();
  try {
    new Scanner(text).run();
    return { outline: outline.copy() };
  } catch (error) {
    if (error instanceof ScanError) return { outline: outline.copy(), error };
    throw error;
  }
}

class Scanner {
  private readonly codes: Uint8Array;
  private level = 0;
  /** The header whose indented body must come next, if any. */
  private awaitingBody = MODULE_ROW;
  private at = 0;

  constructor(private readonly text: string) {
    this.codes = codeUnitsOf(text);
  }

  run(): void {
    while (this.at < this.text.length) this.readLine();
    if (this.awaitingBody !== MODULE_ROW) throw this.missingBody();
  }

  private readLine(): void {
    const { codes } = this;
    let at = this.at;
    while (codes[at] === 32) at++;
    let width = at - this.at;
    let characters = width;
    let char = codes[at]!;
    for (; char === 32 || char === 9 || char === 12; char = codes[++at]!) {
      width = char === 32 ? width + 1 : char === 9 ? (width | 7) + 1 : 0;
      characters = char === 12 ? 0 : characters + 1;
    }
    this.at = at;
    if (char === 92) {
      // After a backslash in the first column, the next line's indentation counts.
      if (width === 0 && (codes[at + 1] === 10 || codes[at + 1] === 13)) return void (this.at = at + 2);
      this.skipBlanks();
    }
    if (!this.lineIsOver()) this.readStatements(this.blockFor(width, characters));
    this.at = (codes[this.at] === 10 ? this.at : endOfLine(this.text, this.at)) + 1;
  }

  private lineIsOver(): boolean {
    const char = this.codes[this.at]!;
    if (char === 10 || char >= 34) return char === 10 || char === 35;
    LINE_IS_OVER.lastIndex = this.at;
    return LINE_IS_OVER.test(this.text);
  }

  private skipBlanks(): void {
    BLANKS.lastIndex = this.at;
    BLANKS.test(this.text);
    this.at = BLANKS.lastIndex;
  }

  private missingBody(): ScanError {
    return new ScanError("an indented block must follow", outline.startOf(this.awaitingBody));
  }

  private blockFor(width: number, characters: number): number {
    let { level } = this;
    if (this.awaitingBody !== MODULE_ROW) {
      if (width <= widths[level]!) throw this.missingBody();
      if (characters <= characterCounts[level]!)
        throw new ScanError("tabs and spaces are mixed inconsistently", this.at);
      if (++level > MAX_INDENTS) throw new ScanError("there are too many levels of indentation", this.at);
      blocks[level] = this.awaitingBody;
      widths[level] = width;
      characterCounts[level] = characters;
      this.awaitingBody = MODULE_ROW;
    }
    if (width > widths[level]!) throw new ScanError("this line is indented, but no block starts before it", this.at);
    while (width < widths[level]!) level--;
    if (width !== widths[level]) throw new ScanError("this indentation matches no outer block", this.at);
    if (characters !== characterCounts[level]) throw new ScanError("tabs and spaces are mixed inconsistently", this.at);
    this.level = level;
    return blocks[level]!;
  }

  private readStatements(block: number): void {
    for (let parent = block, inline = 0; ; inline = INLINE) {
      const kind = this.kindAt(this.at, parent);
      const previous = outline.lastIn(parent);
      const row = this.readStatement(parent, kind, inline);
      if (MAY_FOLLOW[kind]?.includes(outline.kindOf(previous)) === false)
        throw new ScanError(`this \`${KINDS[kind]}\` continues no statement`, outline.startOf(row));
      if (this.codes[this.at] !== 10) this.skipBlanks();
      const isHeader = outline.hasBody(row);
      if (this.lineIsOver()) {
        if (isHeader) this.awaitingBody = row;
        return;
      }
      if (isHeader) parent = row;
    }
  }

  private kindAt(start: number, parent: number): number {
    const { text, codes } = this;
    const first = codes[start]!;
    if (first === 64) return DECORATOR;
    let end = start;
    let next = first;
    while (next >= 97 && next <= 122) next = codes[++end]!;
    if (end === start || end - start > 7 || continuesName(next)) return SIMPLE;
    if (start === this.at && (first === 97 || first === 108)) {
      MODIFIER.lastIndex = start;
      return MODIFIER.test(text) ? this.kindAt(MODIFIER.lastIndex, parent) : SIMPLE;
    }
    const kind = KEYWORD_SLOTS[slotOf(first, codes[end - 1]!, end - start)]!;
    if (kind === SIMPLE || !text.startsWith(KEYWORDS[kind]!, start)) return SIMPLE;
    if (kind === KINDS.length) return KINDS.indexOf("import");
    return kind === CASE && outline.kindOf(parent) !== "match" ? SIMPLE : kind;
  }

  /** Reads to the end of a simple statement, or past the colon of a header. Returns its row. */
  private readStatement(parent: number, kind: number, inline: number): number {
    const { text, codes, at: start } = this;
    const structural = STRUCTURAL;
    const isHeader = kind >= FIRST_HEADER;
    let depth = 0;
    let equals = -1;
    let at = start;
    scanning: for (; ; at++) {
      let code = codes[at]!;
      while (structural[code] === 0) code = codes[++at]!;
      switch (code) {
        case 34: // "
        case 39: // '
          at = skipStringQuickly(text, codes, at) - 1;
          break;
        case 40: // (
        case 91: // [
        case 123: // {
          if (depth === MAX_BRACKETS) throw new ScanError("brackets are nested too deeply", at);
          brackets[depth++] = at;
          break;
        case 41: // )
        case 93: // ]
        case 125: // }
          if (depth === 0 || codes[brackets[--depth]!]! >> 5 !== code >> 5)
            throw new ScanError(`this \`${text[at]}\` matches no opening bracket`, at);
          break;
        case 61: // =
          if (codes[at + 1] === 61) at++;
          else if (depth === 0 && !JOINS_EQUALS[codes[at - 1]!]) equals = at;
          break;
        case 58: // :
          if (!isHeader || depth > 0 || !this.endsHeader(kind, start, at)) break;
          this.at = at + 1;
          return outline.add(parent, kind | inline | HAS_BODY, start, at + 1, equals);
        case 92: // \
          at = skipContinuation(text, at) - 1;
          break;
        case 35: // #
          if (depth === 0) break scanning;
          at = endOfLine(text, at) - 1;
          break;
        case 59: // ;
        case 13: // \r
        case 10: // \n
          if (depth === 0) break scanning;
          break;
        default:
          if (at >= text.length) break scanning;
          throw new ScanError(`${JSON.stringify(text[at])} cannot stand outside a string`, at);
      }
    }
    if (depth > 0) throw new ScanError("this bracket is never closed", brackets[depth - 1]!);
    if (isHeader && kind !== MATCH) throw new ScanError(`a colon must end this \`${KINDS[kind]}\``, start);
    this.at = codes[at] === 59 ? at + 1 : at;
    while (at > start && (codes[at - 1]! <= 32 || codes[at - 1] === 92)) at--;
    if (at === start) throw new ScanError("a statement must stand before this semicolon", at);
    return outline.add(parent, (isHeader ? SIMPLE : kind) | inline, start, at, equals);
  }

  private endsHeader(kind: number, start: number, colon: number): boolean {
    if (this.codes[colon + 1] === 10) return true;
    LINE_IS_OVER.lastIndex = colon + 1;
    if (LINE_IS_OVER.test(this.text)) return true;
    if (kind === MATCH || this.text[colon + 1] === "=") return false;
    const header = this.text.slice(start, colon);
    return !header.includes("lambda") || !hasOpenLambda(header);
  }
}

function skipContinuation(text: string, backslash: number): number {
  if (text.startsWith("\r\n", backslash + 1)) return backslash + 3;
  if (text[backslash + 1] === "\n" || text[backslash + 1] === "\r") return backslash + 2;
  throw new ScanError("a backslash must end its line", backslash);
}

/** Whether a `lambda` outside brackets still waits for its colon. */
function hasOpenLambda(header: string): boolean {
  let depth = 0;
  let open = 0;
  const tokens = /["'([{)\]}:]|#.*|\blambda\b/g;
  for (let match = tokens.exec(header); match; match = tokens.exec(header)) {
    const [token] = match;
    if ("\"'".includes(token)) tokens.lastIndex = skipString(header, match.index);
    else if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth === 0) open += token === "lambda" ? 1 : token === ":" ? -1 : 0;
  }
  return open > 0;
}
