// Cuts a file into statements and blocks, so that Lezer parses only the statements that matter.
import { codeUnitsOf } from "./code-units.ts";
import { BLOCK_KINDS, sibling, type Statement, type StatementKind } from "./statement.ts";
import { endOfLine, ScanError, skipString } from "./strings.ts";

export interface Outline {
  root: Statement;
  /** The statements before the error are still in `root`. */
  error?: ScanError;
}

interface Level {
  block: Statement;
  /** Python compares indentation with tab stops of both 8 and 1, and refuses a file where they disagree. */
  width: number;
  characters: number;
}

/** Python's own limits. */
const MAX_BRACKETS = 200;
const MAX_INDENTS = 100;

const MODIFIER = /async[\s\\]+|lazy[ \t]+(?=import\b|from\b)/y;
const LINE_IS_OVER = /(?:[ \t\f]|\\(?:\r\n|\r(?!\n)|\n))*(?:[#\r\n]|$)/y;
const BLANKS = /(?:[ \t\f]|\\(?:\r\n?|\n))*/y;
const OPENS_BLOCK = new Set<StatementKind>(BLOCK_KINDS);
const MAY_FOLLOW = new Map<StatementKind, StatementKind[]>([
  ["elif", ["if", "elif"]],
  ["else", ["if", "elif", "for", "while", "except"]],
  ["except", ["try", "except"]],
  ["finally", ["try", "except", "else"]],
]);

function characterTable(characters: string): Uint8Array {
  const table = new Uint8Array(128);
  for (const character of characters) table[character.charCodeAt(0)] = 1;
  return table;
}

const STRUCTURAL = characterTable("\"'#()[]{}:;=\\\r\n$?`\0");
const JOINS_EQUALS = characterTable("<>!:");

/** No two keywords have the same length, first letter and last letter. */
const slotOf = (first: number, last: number, length: number): number =>
  ((first & 31) << 8) | ((last & 31) << 3) | length;
const KEYWORDS = Array<StatementKind | "from" | undefined>(1 << 13).fill(undefined);
for (const word of [...BLOCK_KINDS, "import", "from", "return"] as const)
  KEYWORDS[slotOf(word.charCodeAt(0), word.charCodeAt(word.length - 1), word.length)] = word;

const continuesName = (code: number): boolean =>
  code > 127 || code === 95 || (code >= 65 && code <= 90) || (code >= 48 && code <= 57);

export function scan(text: string): Outline {
  const scanner = new Scanner(text);
  try {
    scanner.run();
    return { root: scanner.root };
  } catch (error) {
    if (error instanceof ScanError) return { root: scanner.root, error };
    throw error;
  }
}

class Scanner {
  readonly root = newStatement("module", 0, undefined, false);
  private readonly levels: Level[] = [{ block: this.root, width: 0, characters: 0 }];
  private readonly brackets: number[] = [];
  private readonly codes: Uint16Array;
  private awaitingBody: Statement | undefined;
  private at = 0;

  constructor(private readonly text: string) {
    this.codes = codeUnitsOf(text);
    this.root.body = [];
  }

  run(): void {
    const { text, codes } = this;
    while (this.at < text.length) {
      let width = 0;
      let characters = 0;
      let at = this.at;
      let char = codes[at]!;
      for (; char === 32 || char === 9 || char === 12; char = codes[++at]!) {
        width = char === 32 ? width + 1 : char === 9 ? (width | 7) + 1 : 0;
        characters = char === 12 ? 0 : characters + 1;
      }
      // After a backslash in the first column, the next line's indentation counts.
      if (char === 92 && width === 0 && (codes[at + 1] === 10 || codes[at + 1] === 13)) {
        this.at = at + 2;
        continue;
      }
      this.at = at;
      if (char === 92) this.skipBlanks();
      if (!this.lineIsOver()) this.readLine(this.blockFor(width, characters));
      this.at = (codes[this.at] === 10 ? this.at : endOfLine(text, this.at)) + 1;
    }
    if (this.awaitingBody) throw new ScanError("an indented block must follow", this.awaitingBody.start);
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

  private blockFor(width: number, characters: number): Statement {
    const { levels } = this;
    let level = levels[levels.length - 1]!;
    if (this.awaitingBody) {
      if (width <= level.width) throw new ScanError("an indented block must follow", this.awaitingBody.start);
      if (characters <= level.characters) throw new ScanError("tabs and spaces are mixed inconsistently", this.at);
      if (levels.length > MAX_INDENTS) throw new ScanError("there are too many levels of indentation", this.at);
      levels.push((level = { block: this.awaitingBody, width, characters }));
      this.awaitingBody = undefined;
    }
    if (width > level.width) throw new ScanError("this line is indented, but no block starts before it", this.at);
    for (; width < level.width; level = levels[levels.length - 1]!) levels.pop();
    if (width !== level.width) throw new ScanError("this indentation matches no outer block", this.at);
    if (characters !== level.characters) throw new ScanError("tabs and spaces are mixed inconsistently", this.at);
    return level.block;
  }

  private readLine(block: Statement): void {
    for (let parent = block, inline = false; ; inline = true) {
      const statement = newStatement(this.kindAt(this.at, parent), this.at, parent, inline);
      this.readStatement(statement);
      parent.body!.push(statement);
      const follows = statement.body && MAY_FOLLOW.get(statement.kind);
      if (follows && !follows.includes(sibling(statement, -1)?.kind ?? "module"))
        throw new ScanError(`this \`${statement.kind}\` continues no statement`, statement.start);
      if (this.codes[this.at]! !== 10) this.skipBlanks();
      if (this.lineIsOver()) {
        if (statement.body) this.awaitingBody = statement;
        return;
      }
      if (statement.body) parent = statement;
    }
  }

  private kindAt(start: number, parent: Statement): StatementKind {
    const { text, codes } = this;
    const first = codes[start]!;
    if (first === 64) return "decorator";
    let end = start;
    let next = first;
    while (next >= 97 && next <= 122) next = codes[++end]!;
    if (end === start || end - start > 7 || continuesName(next)) return "simple";
    if (start === this.at && (first === 97 || first === 108)) {
      MODIFIER.lastIndex = start;
      return MODIFIER.test(text) ? this.kindAt(MODIFIER.lastIndex, parent) : "simple";
    }
    const word = KEYWORDS[slotOf(first, codes[end - 1]!, end - start)];
    if (word === undefined || !text.startsWith(word, start)) return "simple";
    return word === "from" ? "import" : word === "case" && parent.kind !== "match" ? "simple" : word;
  }

  /** Reads to the end of a simple statement, or past the colon of a header. */
  private readStatement(statement: Statement): void {
    const { text, codes, brackets } = this;
    const isHeader = statement.kind !== "simple" && OPENS_BLOCK.has(statement.kind);
    let at = this.at;
    scanning: for (const { length } = text; at < length; at++) {
      const code = codes[at]!;
      if (code > 127 || STRUCTURAL[code] === 0) continue;
      switch (code) {
        case 34: // "
        case 39: // '
          at = skipString(text, at) - 1;
          break;
        case 40: // (
        case 91: // [
        case 123: // {
          if (brackets.push(at) > MAX_BRACKETS) throw new ScanError("brackets are nested too deeply", at);
          break;
        case 41: // )
        case 93: // ]
        case 125: // }
          if (codes[brackets.pop() ?? at] !== (code === 41 ? 40 : code - 2))
            throw new ScanError(`this \`${text[at]}\` matches no opening bracket`, at);
          break;
        case 61: // =
          if (codes[at + 1]! === 61) at++;
          else if (brackets.length === 0 && !JOINS_EQUALS[codes[at - 1]!]) statement.equals = at;
          break;
        case 58: // :
          if (!isHeader || brackets.length > 0 || !this.endsHeader(statement, at)) break;
          statement.body = [];
          statement.end = this.at = at + 1;
          return;
        case 92: // \
          if (text.startsWith("\r\n", ++at)) at++;
          else if (text[at] !== "\n" && text[at] !== "\r") throw new ScanError("a backslash must end its line", at - 1);
          break;
        case 35: // #
          if (brackets.length === 0) break scanning;
          at = endOfLine(text, at);
          break;
        case 59: // ;
        case 13: // \r
        case 10: // \n
          if (brackets.length === 0) break scanning;
          break;
        default:
          throw new ScanError(`${JSON.stringify(text[at])} cannot stand outside a string`, at);
      }
    }
    if (brackets.length > 0) throw new ScanError("this bracket is never closed", brackets.at(-1)!);
    if (statement.kind === "match") statement.kind = "simple";
    else if (isHeader) throw new ScanError(`a colon must end this \`${statement.kind}\``, statement.start);
    this.at = codes[at] === 59 ? at + 1 : at;
    while (at > statement.start && (codes[at - 1]! <= 32 || codes[at - 1] === 92)) at--;
    if (at === statement.start) throw new ScanError("a statement must stand before this semicolon", at);
    statement.end = at;
  }

  private endsHeader(statement: Statement, colon: number): boolean {
    if (this.codes[colon + 1]! === 10) return true;
    LINE_IS_OVER.lastIndex = colon + 1;
    if (LINE_IS_OVER.test(this.text)) return true;
    if (statement.kind === "match" || this.text[colon + 1] === "=") return false;
    const header = this.text.slice(statement.start, colon);
    return !header.includes("lambda") || !hasOpenLambda(header);
  }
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

function newStatement(kind: StatementKind, start: number, parent: Statement | undefined, inline: boolean): Statement {
  return { kind, start, end: start, parent, index: parent?.body?.length ?? 0, body: undefined, equals: -1, inline };
}
