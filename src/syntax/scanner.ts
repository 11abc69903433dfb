// Cuts a file into statements and blocks, so that Lezer parses only the statements that matter.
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

const KEYWORD =
  /(?:async[\s\\]+|lazy[ \t]+(?=import\b|from\b))?(def|class|if|elif|else|for|while|try|except|finally|with|match|case|import|from|return)(?![\w\u0080-\uffff])/y;
const LINE_IS_OVER = /[ \t\f]*(?:[#\r\n]|$)/y;
const OPENS_BLOCK = new Set<StatementKind>(BLOCK_KINDS);
const MAY_FOLLOW: Partial<Record<StatementKind, StatementKind[]>> = {
  elif: ["if", "elif"],
  else: ["if", "elif", "for", "while", "except"],
  except: ["try", "except"],
  finally: ["try", "except", "else"],
};

function characterTable(characters: string): Uint8Array {
  const table = new Uint8Array(128);
  for (const character of characters) table[character.charCodeAt(0)] = 1;
  return table;
}

const STRUCTURAL = characterTable("\"'#()[]{}:;=\\\r\n$?`\0");
const STARTS_KEYWORD = characterTable("acdefilmrtw");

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
  private awaitingBody: Statement | undefined;
  private at = 0;

  constructor(private readonly text: string) {
    this.root.body = [];
  }

  run(): void {
    const { text } = this;
    while (this.at < text.length) {
      let width = 0;
      let characters = 0;
      let char = text.charCodeAt(this.at);
      for (; char === 32 || char === 9 || char === 12; char = text.charCodeAt(++this.at)) {
        width = char === 32 ? width + 1 : char === 9 ? (width | 7) + 1 : 0;
        characters = char === 12 ? 0 : characters + 1;
      }
      if (char === 92) this.skipBlanks();
      if (!this.lineIsOver()) this.readLine(this.blockFor(width, characters));
      this.at = endOfLine(text, this.at) + 1;
    }
    if (this.awaitingBody) throw new ScanError("an indented block must follow", this.awaitingBody.start);
  }

  private lineIsOver(): boolean {
    const char = this.text.charCodeAt(this.at);
    if (char === 10 || char > 35) return char === 10;
    LINE_IS_OVER.lastIndex = this.at;
    return LINE_IS_OVER.test(this.text);
  }

  private skipBlanks(): void {
    const blanks = /(?:[ \t\f]|\\(?:\r\n?|\n))*/y;
    blanks.lastIndex = this.at;
    blanks.test(this.text);
    this.at = blanks.lastIndex;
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
      const statement = newStatement(this.kindHere(parent), this.at, parent, inline);
      this.readStatement(statement);
      parent.body!.push(statement);
      const follows = MAY_FOLLOW[statement.kind];
      if (follows && !follows.includes(sibling(statement, -1)?.kind ?? "module"))
        throw new ScanError(`this \`${statement.kind}\` continues no statement`, statement.start);
      if (this.text.charCodeAt(this.at) !== 10) this.skipBlanks();
      if (this.lineIsOver()) {
        if (statement.body) this.awaitingBody = statement;
        return;
      }
      if (statement.body) parent = statement;
    }
  }

  private kindHere(parent: Statement): StatementKind {
    const first = this.text.charCodeAt(this.at);
    if (first === 64) return "decorator";
    if (!STARTS_KEYWORD[first]) return "simple";
    KEYWORD.lastIndex = this.at;
    const word = KEYWORD.exec(this.text)?.[1];
    if (word === undefined || (word === "case" && parent.kind !== "match")) return "simple";
    return word === "from" ? "import" : (word as StatementKind);
  }

  /** Reads to the end of a simple statement, or past the colon of a header. */
  private readStatement(statement: Statement): void {
    const { text, brackets } = this;
    const isHeader = OPENS_BLOCK.has(statement.kind);
    let at = this.at;
    scanning: for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127 || STRUCTURAL[code] === 0) continue;
      const char = text[at]!;
      switch (char) {
        case '"':
        case "'":
          at = skipString(text, at) - 1;
          break;
        case "(":
        case "[":
        case "{":
          if (brackets.push(at) > MAX_BRACKETS) throw new ScanError("brackets are nested too deeply", at);
          break;
        case ")":
        case "]":
        case "}":
          if (text[brackets.pop() ?? -1] !== (char === ")" ? "(" : char === "]" ? "[" : "{"))
            throw new ScanError(`this \`${char}\` matches no opening bracket`, at);
          break;
        case "=":
          if (text[at + 1] === "=") at++;
          else if (brackets.length === 0 && !"<>!:".includes(text[at - 1]!)) statement.equals = at;
          break;
        case ":":
          if (!isHeader || brackets.length > 0 || !this.endsHeader(statement, at)) break;
          statement.body = [];
          statement.end = this.at = at + 1;
          return;
        case "\\":
          if (text.startsWith("\r\n", ++at)) at++;
          else if (text[at] !== "\n" && text[at] !== "\r") throw new ScanError("a backslash must end its line", at - 1);
          break;
        case "#":
          if (brackets.length === 0) break scanning;
          at = endOfLine(text, at);
          break;
        case ";":
        case "\r":
        case "\n":
          if (brackets.length === 0) break scanning;
          break;
        default:
          throw new ScanError(`${JSON.stringify(char)} cannot stand outside a string`, at);
      }
    }
    if (brackets.length > 0) throw new ScanError("this bracket is never closed", brackets.at(-1)!);
    if (statement.kind === "match") statement.kind = "simple";
    else if (isHeader) throw new ScanError(`a colon must end this \`${statement.kind}\``, statement.start);
    this.at = text[at] === ";" ? at + 1 : at;
    while (at > statement.start && text.charCodeAt(at - 1) <= 32) at--;
    if (at === statement.start) throw new ScanError("a statement must stand before this semicolon", at);
    statement.end = at;
  }

  private endsHeader(statement: Statement, colon: number): boolean {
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
