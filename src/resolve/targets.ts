// The names that a statement binds by assignment, `for`, `as` or `:=`.
import { childrenOf, valuesOf, type Expr, type Syntax } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Statement } from "../syntax/statement.ts";
import { tokenize } from "../syntax/tokens.ts";

const WORD = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;
const SINGLE_TARGET = /([\w\u0080-\uffff]+)[ \t]*(:|=(?!=))/y;
const PLAIN_TARGETS = /^(?!type\s)[\w \t,()*]+[-+/%@&|^<>]*$/;
const MEMBER_TARGET = /^\w+[.[][^,=]*$/;
const PLAIN_LOOP = /^(?:async +)?for +([\w ,()*]+?) +in\b/;
const NONE = { names: [], isSingle: false };

export const wordsIn = (text: string): string[] => text.match(WORD) ?? [];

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

export function targetsOf(syntax: Syntax, statement: Statement): string[] {
  const names: string[] = [];
  const addTarget = (target: Expr): void => {
    if (target.kind === "name") names.push(target.id);
    else if (target.kind === "call") for (const argument of target.args) addTarget(argument.value);
    else if (target.kind !== "attribute" && target.kind !== "subscript") childrenOf(target).forEach(addTarget);
  };
  const addInline = (expr: Expr): void => {
    if (expr.kind === "binary" && expr.operator === ":=") addTarget(expr.left);
    if (expr.kind === "binary" && expr.operator === "as" && statement.isHeader) addTarget(expr.right);
    childrenOf(expr).forEach(addInline);
  };
  if ("targets" in syntax) syntax.targets.forEach(addTarget);
  valuesOf(syntax).forEach(addInline);
  return names;
}

export function deletedBy(deletion: Syntax): string[] {
  const namesIn = (target: Expr): string[] =>
    target.kind === "name"
      ? [target.id]
      : ["group", "tuple", "list"].includes(target.kind)
        ? childrenOf(target).flatMap(namesIn)
        : [];
  return valuesOf(deletion).flatMap(namesIn);
}
