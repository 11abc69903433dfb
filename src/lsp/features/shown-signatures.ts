// Finds the types in a signature as a server prints it, such as `(method) def get[T](item: T = ...) -> T: ...`.
import type { Span } from "../../syntax/statement.ts";
import { tokensIfAny, type Token } from "../../syntax/tokens.ts";

/** As `(method) `, which says what kind of thing is shown. */
export const KIND_LABEL = /^\([a-z ]+\) (?!->)/gm;

export interface ShownSignature {
  /** With the brackets. */
  typeParameters?: Span;
  /** The type of each named parameter. */
  parameters: Map<string, Span | undefined>;
  result?: Span;
}

const spanOf = (tokens: readonly Token[]): Span | undefined =>
  tokens.length > 0 ? { start: tokens[0]!.start, end: tokens.at(-1)!.end } : undefined;

/** The tokens before the first one that passes the test. */
function before(tokens: readonly Token[], test: (token: Token, index: number) => boolean): Token[] {
  const index = tokens.findIndex(test);
  return tokens.slice(0, index < 0 ? undefined : index);
}

/** A hover may list several overloads. */
export function signaturesIn(code: string): ShownSignature[] {
  let tokens = tokensIfAny(code.replace(KIND_LABEL, (label) => " ".repeat(label.length))) ?? [];
  const signatures: ShownSignature[] = [];
  for (;;) {
    const head = before(tokens, ({ text, depth }) => text === "(" && depth === 0);
    if (head.length === tokens.length) return signatures;
    const list = before(tokens.slice(head.length + 1), ({ depth }) => depth === 0);
    tokens = tokens.slice(head.length + list.length + 2);
    const endsResult = ({ text, depth, start }: Token, index: number) =>
      depth === 0 && (text === ":" || (!")]".includes(text) && code.slice(tokens[index]!.end, start).includes("\n")));
    const result = tokens[0]?.text === "->" ? before(tokens.slice(1), endsResult) : [];
    tokens = tokens.slice(result.length);
    const opening = head.findLastIndex(({ text, depth }) => text === "[" && depth === 0);
    signatures.push({
      typeParameters: head.at(-1)?.text === "]" ? spanOf(head.slice(opening)) : undefined,
      parameters: parametersIn(list),
      result: spanOf(result),
    });
  }
}

function parametersIn(list: readonly Token[]): ShownSignature["parameters"] {
  const parameters: ShownSignature["parameters"] = new Map();
  const is = (wanted: string) => (token: Token) => token.text === wanted && token.depth === 1;
  for (let rest = list; rest.length > 0;) {
    const parameter = before(rest, is(","));
    rest = rest.slice(parameter.length + 1);
    const [name, colon, ...type] = before(parameter, is("=")).filter(({ text }, index) => index > 0 || text[0] !== "*");
    if (name?.kind === "word" && (colon?.text ?? ":") === ":") parameters.set(name.text, spanOf(type));
  }
  return parameters;
}
