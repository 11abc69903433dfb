// The names that a statement binds by assignment, `for`, `as` or `:=`.
import { childrenOf, valuesOf, type Expr, type Name, type Syntax } from "../syntax/ast.ts";
import { identifier } from "../syntax/identifiers.ts";
import type { Source } from "../syntax/source.ts";
import type { Statement } from "../syntax/statement.ts";
import { tokenize } from "../syntax/tokens.ts";

const WORD = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;
const SINGLE_TARGET = /([\w\u0080-\uffff]+)[ \t]*(:|=(?!=))/y;
const PLAIN_TARGETS = /^(?!type\s)[\w \t,()*]+[-+/%@&|^<>]*$/;
const MEMBER_TARGET = /^\w+[.[][^,=]*$/;
const PLAIN_LOOP = /^(?:async +)?for +([\w ,()*]+?) +in\b/;
const DECLARATION = /(global|nonlocal|del)(?=[\s\\([])/y;
const NONE = { names: [], isSingle: false };

export const wordsIn = (text: string): string[] => text.match(WORD) ?? [];

/** Every name that the statement binds, and maybe more. */
export function possibleTargets(source: Source, statement: Statement): string[] {
  if (statement.kind === "def" || statement.kind === "class") return [source.definedName(statement) ?? ""];
  return (evidentTargets(source, statement)?.names ?? wordsIn(source.slice(statement))).map(identifier);
}

/** `global`, `nonlocal`, `del`, or the `*` of a star import. */
export function keywordAffectingNames(source: Source, { kind, start, end }: Statement): string | undefined {
  if (kind === "import") return source.charAt(end - 1) === "*" ? "*" : undefined;
  return kind === "simple" ? source.match(DECLARATION, start)?.[1] : undefined;
}

/** The targets where the text alone shows them, as it does for most statements. `isSingle` means `name = value`. */
export function evidentTargets(
  source: Source,
  statement: Statement,
): { names: string[]; isSingle: boolean } | undefined {
  const { kind, start, equals } = statement;
  const text = source.slice(statement);
  if (kind === "import" || kind === "case" || hasWalrus(text)) return undefined;
  if (kind === "with" || kind === "except") return /\bas\b/.test(text) ? undefined : NONE;
  if (kind === "for") {
    const targets = PLAIN_LOOP.exec(text)?.[1];
    return targets === undefined ? undefined : { names: wordsIn(targets), isSingle: false };
  }
  if (kind !== "simple") return NONE;
  const single = source.match(SINGLE_TARGET, start);
  if (single && (single[2] === ":" || equals === start + single[0].length - 1))
    return { names: [single[1]!], isSingle: true };
  const targets = text.slice(0, Math.max(0, equals - start));
  if (equals < 0 || MEMBER_TARGET.test(targets)) return NONE;
  return PLAIN_TARGETS.test(targets) ? { names: wordsIn(targets), isSingle: false } : undefined;
}

const PLAIN_SIGNATURE = /(?:async )?def \w+\(([\w\s,*/=:.|-]*)\)/y;

/** The names of a function's parameters, unless its header has brackets, strings or the like that could hide them. */
export function evidentParameters(source: Source, definition: Statement): string[] | undefined {
  const list = source.match(PLAIN_SIGNATURE, definition.start)?.[1];
  if (list === undefined || list.includes("lambda")) return undefined;
  return list.split(",").map((item) => /^[\s*]*(\w*)/.exec(item)![1]!);
}

const hasWalrus = (text: string): boolean => text.includes(":=") && tokenize(text).some((token) => token.text === ":=");

/** The names that a target binds, or that `del` unbinds. A call is a class pattern. */
export function namesIn(target: Expr): Name[] {
  if (target.kind === "name") return [target];
  if (target.kind === "call") return target.args.flatMap(({ value }) => namesIn(value));
  return target.kind === "attribute" || target.kind === "subscript" ? [] : childrenOf(target).flatMap(namesIn);
}

export function targetsOf(syntax: Syntax, statement: Statement): string[] {
  const targets = "targets" in syntax ? [...syntax.targets] : [];
  const addInline = (expr: Expr): void => {
    if (expr.kind === "binary" && expr.operator === ":=") targets.push(expr.left);
    if (expr.kind === "binary" && expr.operator === "as" && statement.isHeader) targets.push(expr.right);
    childrenOf(expr).forEach(addInline);
  };
  valuesOf(syntax).forEach(addInline);
  return targets.flatMap(namesIn).map(({ id }) => id);
}

export const deletedBy = (deletion: Syntax): string[] =>
  valuesOf(deletion)
    .flatMap(namesIn)
    .map(({ id }) => id);
