// Finds the user's names that lowering takes out of the text, such as the operands of an intersection.
import { statementAt, statementsIn, type Span, type Statement } from "../../syntax/statement.ts";
import type { Source } from "../../syntax/source.ts";
import { RESERVED, tokenize, type Token } from "../../syntax/tokens.ts";
import { tokensIfAny } from "./repair.ts";

/** A name with the attributes after it, such as `traits.Named`. */
export interface HiddenName extends Span {
  text: string;
  /** False for a name that is bound, a keyword argument, or an attribute of something unnamed. */
  isReference: boolean;
  /** How many square brackets are open around it. */
  depth: number;
}

/** Keeps every offset. */
const unescaped = (content: string): string => content.replace(/\\(?=["'])/g, " ");

/** `offset` is where the code stands in its file. Strings count as annotations, except where they are values. */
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

/** The definitions around a statement, innermost first. */
export function scopesAround(statement: Statement | undefined): Statement[] {
  const parent = statement?.parent;
  if (!parent) return [];
  return parent.kind === "def" || parent.kind === "class" ? [parent, ...scopesAround(parent)] : scopesAround(parent);
}

/** Where a name that is read at an offset is bound, unless that is at the top of the module. */
export function localBinding(source: Source, offset: number, name: string): number | undefined {
  const statement = statementAt(source.root, offset);
  if (!statement) return undefined;
  const mentions = (one: Statement) => source.slice(one).includes(name);
  const among = (spans: readonly Span[]) => {
    const word = new RegExp(`(?<![\\w.])${name}(?!\\w)`);
    const found = spans.find((span) => word.test(source.slice(span)));
    return found && found.start + source.slice(found).search(word);
  };
  const scopes = scopesAround(statement);
  for (const scope of [statement, ...scopes]) {
    const header = mentions(scope) ? source.syntaxOf(scope) : undefined;
    const parameters = [
      ...(header && "typeParameters" in header ? header.typeParameters : []),
      ...(header?.kind === "function" && scope !== statement ? header.parameters : []),
    ];
    // A class's own names are seen only from its body, and not from its methods.
    const isVisible = scope !== statement && (scope.kind === "def" || scope === scopes[0]);
    const body = isVisible ? statementsIn(scope).filter((one) => one !== statement && mentions(one)) : [];
    const bound = among([
      ...parameters.filter((one) => one.name === name),
      ...body.flatMap((one) => boundBy(source, one)),
    ]);
    if (bound !== undefined) return bound;
  }
  return undefined;
}

function boundBy(source: Source, statement: Statement): Span[] {
  const syntax = source.syntaxOf(statement);
  if ("targets" in syntax) return syntax.targets.filter((target) => !/[.[]/.test(source.slice(target)));
  if (syntax.kind === "import")
    return syntax.names.map(({ start, end, alias }) => ({ start: alias ? end - alias.length : start, end }));
  return "name" in syntax ? [syntax.name] : [];
}
