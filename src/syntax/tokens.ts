import type { Span } from "./statement.ts";
import { ScanError, skipString } from "./strings.ts";

export interface Token extends Span {
  kind: "comment" | "string" | "number" | "word" | "operator";
  text: string;
  /** How many brackets are open around it. */
  depth: number;
}

const TOKEN =
  /(#[^\r\n]*)|((?:[rbuft]|r[bft]|[bft]r)?["'])|(0x[\da-f_]+|0[ob][\d_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d[\d_]*)?j?)|([\w\u0080-\uffff]+)|\.\.\.|->|(?:\*\*|\/\/|<<|>>|[-+*/%@&|^<>=!:])=|\*\*|\/\/|<<|>>|[^\s\\]/gi;

const KEYWORDS = new Set(
  `and as assert async await break class continue def del elif else except finally for from global if import in is
  lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

export const RESERVED: ReadonlySet<string> = new Set([...KEYWORDS, "False", "None", "True"]);

export const isKeyword = (token: Token): boolean => KEYWORDS.has(token.text);

/** A name, a literal or a closing bracket. */
export const endsOperand = (token: Token | undefined): boolean =>
  token !== undefined && (token.kind === "operator" ? [")", "]", "}", "..."].includes(token.text) : !isKeyword(token));

/** The tokens of a statement or an expression that the scanner has accepted. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [first, comment, quote, number, word] = match;
    if (quote) TOKEN.lastIndex = skipString(text, TOKEN.lastIndex - 1);
    if (")]}".includes(first)) depth--;
    const kind = comment ? "comment" : quote ? "string" : number ? "number" : word ? "word" : "operator";
    const [start, end] = [match.index, TOKEN.lastIndex];
    tokens.push({ kind, text: text.slice(start, end), start, end, depth });
    if ("([{".includes(first)) depth++;
  }
  return tokens;
}

/** The tokens of half-typed text. Undefined while a string is open. */
export function tokensIfAny(text: string): Token[] | undefined {
  try {
    return tokenize(text);
  } catch (error) {
    if (error instanceof ScanError) return undefined;
    throw error;
  }
}
