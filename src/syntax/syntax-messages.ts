// Says what is wrong with a statement, in the words of the person who wrote it.
import type { Span, StatementKind } from "./statement.ts";
import { endsOperand, isKeyword, type Token } from "./tokens.ts";

export interface Fault extends Span {
  message: string;
}

/** A character that this Node does not know may be a letter to a newer Python. */
const NO_PART_OF_A_NAME = /[^\p{ID_Continue}\p{Unassigned}]/u;

const FOREIGN_OPERATORS = new Map([
  ["&&", "write `and`, or `&` between types"],
  ["||", "write `or`"],
  ["++", "write `+= 1`"],
  ["--", "write `-= 1`"],
  ["===", "write `==`"],
  ["!==", "write `!=`"],
  ["=>", "write `>=`, `->` or `lambda`"],
  ["=<", "write `<=`"],
]);

const faultOf = ({ start, end }: Span, message: string): Fault => ({ start, end, message });
const shown = ({ kind, text }: Token): string => (kind === "string" ? "a string" : `\`${text}\``);

/** What Python refuses although the grammar takes it. */
export function findFaultyToken(tokens: readonly Token[]): Fault | undefined {
  for (const [index, token] of tokens.entries()) {
    const stray = token.kind === "word" ? NO_PART_OF_A_NAME.exec(token.text) : null;
    if (stray) return strayCharacter(stray[0], token.start + stray.index);
    if (token.kind === "number" && /^0[0_]*[1-9][\d_]*$/.test(token.text))
      return faultOf(token, "an integer cannot start with 0; an octal one starts with `0o`");
    const next = tokens[index + 1];
    if (token.text === "." && next && isKeyword(next) && next.text !== "import")
      return faultOf(next, `${shown(next)} is a keyword, and cannot name an attribute`);
    if (token.text === "<" && next?.text === ">" && next.start === token.end)
      return faultOf({ start: token.start, end: next.end }, "`<>` is Python 2; write `!=`");
  }
  return undefined;
}

function strayCharacter(character: string, start: number): Fault {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  const message = /[‘’“”„]/.test(character)
    ? `\`${character}\` (${code}) is a curly quote; write a straight one`
    : /[\p{Z}\p{C}]/u.test(character)
      ? `the invisible character ${code} cannot stand outside a string`
      : `\`${character}\` (${code}) cannot stand outside a string`;
  return { start, end: start + character.length, message };
}

/** Why the grammar stopped at `offset`. */
export function explainRefusal(tokens: readonly Token[], kind: StatementKind, offset: number): Fault {
  const index = tokens.findIndex((token) => token.end > offset);
  const [first, second] = tokens as [Token, Token?];
  const [before, token] = index < 0 ? [tokens.at(-1)] : [tokens[index - 1], tokens[index]];

  if (["print", "exec"].includes(first.text) && second && second.kind !== "operator" && token === second)
    return faultOf(first, `\`${first.text}\` is a function in Python 3: write \`${first.text}(...)\``);
  if (kind === "else" && second?.text === "if") return faultOf(first, "Python spells `else if` as `elif`");
  if (first.text === "raise" && token?.text === ",")
    return faultOf(token, "`raise Error, value` is Python 2; write `raise Error(value)`");
  if (before && before.end === token?.start && before.kind === "number" && /^l$/i.test(token.text))
    return faultOf(token, "the suffix `L` is Python 2; remove it");
  const foreign = foreignOperator(before, token) ?? (token ? undefined : foreignOperator(tokens.at(-2), before));
  if (foreign) return foreign;
  if (token?.text === "!") return faultOf(token, "Python has no `!`; write `not`");
  if (!before) return faultOf(first, `a statement cannot start with ${shown(first)}`);

  const awaitsOperand = !endsOperand(before) && !/^[,([{]$/.test(before.text);
  if (!token || /^[,:)\]}]$/.test(token.text)) {
    if (awaitsOperand) return faultOf(before, `something must follow ${shown(before)}`);
    if (token?.text === ":" && token === tokens.at(-1) && kind === "for")
      return faultOf(first, "this `for` has no `in`");
    const open = tokens.findLast(({ text, start }) => (text === "if" || text === "else") && start < offset);
    if (open?.text === "if" && open !== first) return faultOf(open, "this conditional expression has no `else`");
    if (!token) return faultOf(before, `the statement cannot end with ${shown(before)}`);
  }
  if (token.text === "=" && !awaitsOperand && ["if", "elif", "while"].includes(kind))
    return faultOf(token, "`=` assigns; to compare, write `==`");
  if (endsOperand(before) && token.kind !== "operator" && !isKeyword(token)) {
    const missing = token.depth > 0 ? "a comma, a colon or an operator" : "an operator";
    return faultOf(token, `${missing} is missing between ${shown(before)} and ${shown(token)}`);
  }
  if (token.text === ":" && token.depth > 0 && endsOperand(before))
    return faultOf(token, "`:` cannot stand here; a comma may be missing before it");
  return faultOf(token, `${shown(token)} cannot follow ${shown(before)}`);
}

function foreignOperator(left: Token | undefined, right: Token | undefined): Fault | undefined {
  if (!left || left.end !== right?.start) return undefined;
  const spelling = left.text + right.text;
  const remedy = FOREIGN_OPERATORS.get(spelling);
  return remedy
    ? faultOf({ start: left.start, end: right.end }, `Python has no \`${spelling}\`; ${remedy}`)
    : undefined;
}
