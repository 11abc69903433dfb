// Rewrites what Lezer's grammar rejects into text of the same length that it accepts.
// Offsets stay valid, and names and operators are read back from the original.
import type { StatementKind } from "./statement.ts";
import { tokenize, type Token } from "./tokens.ts";

class Mask {
  readonly tokens: Token[];
  private readonly characters: string[];

  constructor(text: string) {
    this.tokens = tokenize(text).filter((token) => token.kind !== "comment");
    this.characters = Array<string>(text.length).fill(" ");
    for (const token of this.tokens) this.put(token, token.text);
  }

  put(token: Token, replacement: string): void {
    for (let at = token.start; at < token.end; at++) this.characters[at] = replacement[at - token.start] ?? " ";
  }

  toString(): string {
    return this.characters.join("");
  }
}

export const KEYWORD_AFTER_TARGETS: Partial<Record<StatementKind, string>> = { for: "in", case: "if" };

/** Turns the header of a clause such as `with a as b:` into a list of its expressions, `[a in b]`. */
export function maskClause(text: string, kind: StatementKind): string {
  const mask = new Mask(text);
  const tokens = mask.tokens;
  if (tokens[0]!.text === "async") mask.put(tokens.shift()!, "");
  mask.put(tokens.shift()!, "[");
  mask.put(tokens.pop()!, "]");
  if (kind === "except" && tokens[0]?.text === "*") mask.put(tokens.shift()!, "");
  const separator = KEYWORD_AFTER_TARGETS[kind];
  const index = tokens.findIndex((token) => token.text === separator && token.depth === 0);
  if (index > 0) mask.put(tokens[index]!, tokens[index - 1]!.text === "," ? "" : ",");
  for (const token of tokens) if (token.text === "as") mask.put(token, "in");
  return mask.toString();
}

const ENDS_EXPRESSION = new Set([")", "]", "}", ",", ":", "="]);
const BEFORE_UNPACKING = /^(?:[[({,:]|for|in|(?:[-+*/%@&|^]*|<<|>>)=)$/;

/** With `blankFields`, f-strings lose their content too: the last resort, since their fields may hold calls. */
export function maskGaps(text: string, blankFields: boolean): string {
  const mask = new Mask(text);
  const { tokens } = mask;
  const open: Token[] = [];
  const lambdas: number[] = [];
  const keyword = tokens[0]?.text === "async" ? 1 : 0;
  const isDefinition = ["def", "class", "type"].includes(tokens[keyword]?.text ?? "");
  const typeParameters = isDefinition && tokens[keyword + 1]?.kind === "word" ? tokens[keyword + 2] : undefined;
  let hasBound = false;

  tokens.forEach((token, index) => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    open.length = Math.max(0, token.depth);
    const bracket = open.at(-1);
    const inLambda = lambdas.at(-1) === token.depth;
    const inTypeParameters = bracket?.text === "[" && bracket === typeParameters && !inLambda;
    if (token.kind === "number") return mask.put(token, "1".repeat(token.text.length));
    if (token.kind === "string") return mask.put(token, maskString(token.text, blankFields));
    switch (token.text) {
      case "(":
      case "[":
      case "{":
        return open.push(token);
      case "print":
        return mask.put(token, "prin_");
      case "lazy":
        return index === 0 && ["import", "from"].includes(next?.text ?? "") && mask.put(token, "");
      case "yield":
        return (!next || ENDS_EXPRESSION.has(next.text)) && mask.put(token, "yiel_");
      case ":=":
        return bracket?.text === "{" && mask.put(token, next?.text === "lambda" ? "," : "==");
      case "lambda":
        return lambdas.push(token.depth);
      case "/":
        return inLambda && previous?.text === "," && mask.put(token, "_");
      case ",":
        if (inTypeParameters) hasBound = false;
        return ((inLambda && next?.text === ":") || (next?.text === "in" && token.depth > 0)) && mask.put(token, "");
      case ":":
        if (inTypeParameters) hasBound = true;
        return inLambda && lambdas.pop();
      case "=":
        return inTypeParameters && mask.put(token, hasBound ? "<" : ":");
      case "*":
      case "**":
        if (!BEFORE_UNPACKING.test(previous?.text ?? "") || inLambda) return;
        if (inTypeParameters && ["[", ","].includes(previous!.text)) return mask.put(token, "");
        if (isDefinition && token.depth === 1 && bracket?.text === "(" && previous?.text !== ":") return;
        return token.text === "*" && next !== undefined && mask.put(token, next.text === "lambda" ? "" : "-");
    }
  });
  return mask.toString();
}

function maskString(literal: string, blankFields: boolean): string {
  const prefix = /^\w*/.exec(literal)![0];
  if (!/[ft]/i.test(prefix)) return literal.replace(/\\\r\n/g, "   ");
  return blankFields
    ? `f"${" ".repeat(literal.length - 3)}"`
    : prefix.replace(/t/i, "f") + literal.slice(prefix.length);
}
