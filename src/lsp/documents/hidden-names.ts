// Finds the user's names that lowering takes out of the text, such as the operands of an intersection.
import type { Span } from "../../syntax/statement.ts";
import { tokensIfAny, RESERVED, tokenize, type Token } from "../../syntax/tokens.ts";

/** A name with the attributes after it, such as `traits.Named`. */
export interface HiddenName extends Span {
  text: string;
  /** False for a name that is bound, a keyword argument, or an attribute of something unnamed. */
  isReference: boolean;
  /** How many square brackets are open around it. */
  depth: number;
}

/** Blanks the backslashes before quotes, so that every offset stays. */
const unescaped = (content: string): string => content.replace(/\\(?=["'])/g, " ");

/** The names in code that starts at `offset`. A string is read as an annotation, except where it is a value. */
export function namesIn(code: string, offset: number, outerDepth = 0): HiddenName[] {
  // An edit may start or end inside a string.
  const tokens = (tokensIfAny(code) ?? tokensIfAny(unescaped(code)) ?? tokenize(code.replace(/["']/g, " "))).filter(
    ({ kind }) => kind !== "comment",
  );
  const names: HiddenName[] = [];
  const brackets: { isSquare: boolean; owner: string; holdsValues: boolean }[] = [];
  tokens.forEach((token, index) => {
    const [previous, inner] = [tokens[index - 1], brackets.at(-1)];
    const depth = outerDepth + brackets.filter(({ isSquare }) => isSquare).length;
    if (token.kind === "string" && !inner?.holdsValues) {
      const quote = /^[ru]?("""|'''|"|')/i.exec(token.text);
      const content = quote && token.text.slice(quote[0].length, -quote[1]!.length);
      if (content) names.push(...namesIn(unescaped(content), offset + token.start + quote[0].length, depth));
    } else if (token.kind === "word" && !RESERVED.has(token.text)) {
      const [start, end] = [offset + token.start, offset + token.end];
      const last = names.at(-1);
      if (previous?.text === "." && last?.end === start - 1)
        Object.assign(last, { end, text: `${last.text}.${token.text}` });
      else names.push({ start, end, text: token.text, depth, isReference: isReference(previous, tokens[index + 1]) });
    } else if (/^[([{]$/.test(token.text)) {
      const owner = previous?.kind === "word" ? previous.text : "";
      const isCall = token.text === "(" && owner !== "";
      const holdsValues = isCall || owner === "Literal" || (inner?.holdsValues ?? false);
      brackets.push({ isSquare: token.text === "[", owner, holdsValues });
    } else if (/^[)\]}]$/.test(token.text)) brackets.pop();
    else if (token.text === "," && inner?.owner === "Annotated") inner.holdsValues = true;
  });
  return names;
}

const isReference = (previous: Token | undefined, next: Token | undefined): boolean =>
  !/^(\.|def|class)$/.test(previous?.text ?? "") && !/^[:=]$/.test(next?.text ?? "");
