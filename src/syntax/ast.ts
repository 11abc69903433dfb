import type { Span } from "./statement.ts";

export interface Name extends Span {
  kind: "name";
  id: string;
}

export interface Attribute extends Span {
  kind: "attribute";
  object: Expr;
  name: string;
}

export interface Subscript extends Span {
  kind: "subscript";
  object: Expr;
  items: Expr[];
}

export interface Argument extends Span {
  value: Expr;
  keyword?: string;
  unpacked?: boolean;
}

export interface Call extends Span {
  kind: "call";
  callee: Expr;
  args: Argument[];
}

export interface Binary extends Span {
  kind: "binary";
  operator: string;
  left: Expr;
  right: Expr;
}

export interface Unary extends Span {
  kind: "unary";
  operator: string;
  operand: Expr;
}

/** Parentheses around one expression are a `group`. A `dict` holds keys and values in turn. */
export interface Collection extends Span {
  kind: "group" | "tuple" | "list" | "dict";
  items: Expr[];
}

/** A text literal, or several side by side. */
export interface Text extends Span {
  kind: "string";
  quote: string;
  /** What stands between the outer quotes, with escapes and inner quotes blanked so that offsets hold. */
  content: string;
  contentStart: number;
}

/** `None`, `...`, a boolean, a number or bytes. */
export interface Constant extends Span {
  kind: "constant";
  text: string;
}

/** Any expression that no type is made of. A `field` is a replacement field that prints its own text, `{x=}`. */
export interface Compound extends Span {
  kind: "lambda" | "conditional" | "set" | "yield" | "fstring" | "field" | "other";
  items: Expr[];
  /** The names that it binds for its items. */
  locals: string[];
}

export interface Loop {
  targets: Expr[];
  iterable: Expr;
}

export interface Comprehension extends Span {
  kind: "comprehension";
  builds: "list" | "set" | "dict" | "generator";
  /** The element, or the key and the value. */
  elements: Expr[];
  loops: Loop[];
  /** All of those, and the conditions. */
  items: Expr[];
  locals: string[];
}

export type Expr =
  Name | Attribute | Subscript | Call | Binary | Unary | Collection | Text | Constant | Compound | Comprehension;

export type VariableKind = "TypeVar" | "ParamSpec" | "TypeVarTuple";

export interface TypeParameter extends Span {
  name: string;
  kind: VariableKind;
  bound?: Expr;
  default?: Expr;
}

export type ParameterKind = "positional" | "either" | "keyword" | "args" | "kwargs";

export interface Parameter extends Span {
  name: string;
  kind: ParameterKind;
  annotation?: Expr;
  default?: Expr;
}

interface Definition {
  name: Name;
  typeParameters: TypeParameter[];
  /** With its brackets. */
  typeParameterList?: Span;
}

export interface FunctionSyntax extends Definition {
  kind: "function";
  isAsync: boolean;
  parameters: Parameter[];
  returns?: Expr;
}

export interface ClassSyntax extends Definition {
  kind: "class";
  args: Argument[];
  argumentList?: Span;
}

export interface AliasSyntax extends Definition {
  kind: "alias";
  value: Expr;
}

export interface AssignmentSyntax {
  kind: "assignment";
  targets: Expr[];
  annotation?: Expr;
  value?: Expr;
}

export interface ImportedName extends Span {
  /** Dotted in a plain `import`; `*` for a star import. */
  name: string;
  alias?: string;
}

export interface ImportSyntax {
  kind: "import";
  /** The module after `from`, with its leading dots. */
  from?: string;
  names: ImportedName[];
}

/** Every other statement, as the expressions that it evaluates and the targets that it binds. */
export interface PlainSyntax {
  kind: "plain";
  items: Expr[];
  targets: Expr[];
}

export interface InvalidSyntax {
  kind: "invalid";
  offset: number;
}

export type Syntax =
  FunctionSyntax | ClassSyntax | AliasSyntax | AssignmentSyntax | ImportSyntax | PlainSyntax | InvalidSyntax;

export function childrenOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "name":
    case "string":
    case "constant":
      return [];
    case "attribute":
      return [expr.object];
    case "subscript":
      return [expr.object, ...expr.items];
    case "call":
      return [expr.callee, ...expr.args.map((argument) => argument.value)];
    case "binary":
      return [expr.left, expr.right];
    case "unary":
      return [expr.operand];
    default:
      return expr.items;
  }
}

export const someExpr = (expr: Expr, test: (inner: Expr) => boolean): boolean =>
  test(expr) || childrenOf(expr).some((child) => someExpr(child, test));

export const isOperation = (expr: Expr, operator: string): boolean =>
  (expr.kind === "binary" || expr.kind === "unary") && expr.operator === operator;

export const ungrouped = (expr: Expr): Expr => (expr.kind === "group" ? ungrouped(expr.items[0]!) : expr);

/** The operands of `a & b & c`, without recursion, since chains can be long. */
export function operandsOf(chain: Binary): Expr[] {
  const operands: Expr[] = [];
  let rest: Expr = chain;
  for (; rest.kind === "binary" && rest.operator === chain.operator; rest = rest.left) operands.push(rest.right);
  return [rest, ...operands.reverse()];
}

/** The parts of `a.b.c`. */
export function dottedName(expr: Expr): string[] | undefined {
  if (expr.kind === "name") return [expr.id];
  if (expr.kind !== "attribute") return undefined;
  const parts = dottedName(expr.object);
  return parts && [...parts, expr.name];
}

export const positionalArguments = (args: Argument[]): Expr[] =>
  args.filter((argument) => !argument.keyword).map((argument) => argument.value);

export const keywordArgument = (args: Argument[], keyword: string): Expr | undefined =>
  args.find((argument) => argument.keyword === keyword)?.value;

export const isConstant = (expr: Expr | undefined, text: string): boolean =>
  expr?.kind === "constant" && expr.text === text;

/** The expressions of a statement that are evaluated as values. */
export function valuesOf(syntax: Syntax): Expr[] {
  switch (syntax.kind) {
    case "function":
      return syntax.parameters.flatMap((parameter) => parameter.default ?? []);
    case "class":
      return syntax.args.map((argument) => argument.value);
    case "assignment":
      return syntax.value ? [...syntax.targets, syntax.value] : syntax.targets;
    case "plain":
      return syntax.items;
    default:
      return [];
  }
}
