// The type model. Every type keeps its parts in `args`, so one traversal serves them all.
import type { Place } from "../resolve/module.ts";
import type { Rule } from "../rules.ts";
import type { Expr } from "../syntax/ast.ts";
import type { AliasDef } from "./alias.ts";
import type { ClassDef } from "./class.ts";
import type { TypeVariable } from "./variable.ts";

/** Where a type was written. */
export interface Written extends Place {
  expr: Expr;
  /** The quotes of the string annotations around it, outermost first. */
  quotes: readonly string[];
}

interface Base {
  args: readonly Type[];
  written?: Written;
  /** For an operand that an alias brought in: the outermost mention of an alias. */
  via?: Written;
}

export interface Instance extends Base {
  kind: "instance";
  cls: ClassDef;
}

export interface Variable extends Base {
  kind: "variable";
  variable: TypeVariable;
}

/** Stays unexpanded until someone looks inside, so recursive aliases are finite. */
export interface Alias extends Base {
  kind: "alias";
  alias: AliasDef;
}

/**
 * A construct of `typing` by its name, or one of: `Intersection`, `ProtocolIntersection`, `Not`, `None`, `...`,
 * `[]` (a parameter list), `()` (a run of types, as a TypeVarTuple takes), `.args`, `.kwargs` and `InstanceOf`.
 */
export interface Form extends Base {
  kind: "form";
  name: string;
}

/** One value of a `Literal`, or one piece of `Annotated` metadata, as source text. */
export interface Verbatim extends Base {
  kind: "literal" | "metadata";
  text: string;
  /** For a member of an enum, whose name `text` then is. */
  enum?: ClassDef;
}

export interface Unknown extends Base {
  kind: "unknown";
  text: string;
  rule: Extract<Rule, "unresolved-operand" | "invalid-operand">;
  reason: () => string;
}

export type Type = Instance | Variable | Alias | Form | Verbatim | Unknown;

export const form = (name: string, args: readonly Type[] = []): Form => ({
  kind: "form",
  name,
  args,
  written: undefined,
});
export const instance = (cls: ClassDef, args: readonly Type[] = []): Instance => ({
  kind: "instance",
  cls,
  args,
  written: undefined,
});
export const variableType = (variable: TypeVariable): Variable => ({
  kind: "variable",
  variable,
  args: [],
  written: undefined,
});

export const ANY = form("Any");
export const NEVER = form("Never");
export const NONE = form("None");
export const ELLIPSIS = form("...");

export const isForm = (type: Type | undefined, name: string, otherName = name): boolean =>
  type?.kind === "form" && (type.name === name || type.name === otherName);

export const isFormAmong = (type: Type, names: readonly string[]): boolean =>
  type.kind === "form" && names.includes(type.name);

export const isIntersection = (type: Type): boolean =>
  type.kind === "form" && (type.name === "Intersection" || type.name === "ProtocolIntersection");

export const isClass = (type: Type | undefined, qualifiedName: string): boolean =>
  type?.kind === "instance" && type.cls.qualifiedName === qualifiedName;

/** One value of a `Literal`, or `LiteralString`. */
export const isLiteral = (type: Type): boolean => type.kind === "literal" || isForm(type, "LiteralString");

/** `type[X]`. */
export const isClassObject = (type: Type): boolean => isClass(type, "builtins.type") && type.args.length === 1;

/** See `class-objects.ts`. */
export const isInstanceOfForm = (type: Type): boolean => isForm(type, "InstanceOf");

export const withAnyArguments = ({ cls }: Instance): Instance =>
  instance(
    cls,
    cls.parameters.map(() => ANY),
  );

export const unionOf = (members: readonly Type[]): Type =>
  members.length === 1 ? members[0]! : members.length === 0 ? NEVER : form("Union", members);

export const intersectionOf = (members: readonly Type[]): Type =>
  members.length === 1 ? members[0]! : form("Intersection", members);

export const someType = (type: Type, test: (part: Type) => boolean): boolean =>
  test(type) || type.args.some((part) => someType(part, test));

/** A type and all that it is made of, in the order written. */
export function partsOf(type: Type, parts: Type[] = []): Type[] {
  parts.push(type);
  for (const part of type.args) partsOf(part, parts);
  return parts;
}

/** In order of first appearance. */
export function variablesIn(types: readonly Type[], found: TypeVariable[] = []): TypeVariable[] {
  for (const type of types) {
    if (type.kind === "variable" && !found.includes(type.variable)) found.push(type.variable);
    variablesIn(type.args, found);
  }
  return found;
}

export const oldStyleVariablesIn = (types: readonly Type[]): TypeVariable[] =>
  variablesIn(types).filter((variable) => variable.binding?.kind !== "typeParameter");

/** It means the same in every scope: no variable and no `Self` is in it. */
export const hasNoTypeVariables = (type: Type): boolean =>
  !someType(type, (part) => part.kind === "variable" || isForm(part, "Self"));

export const mentions = (type: Type, variable: TypeVariable): boolean =>
  someType(type, (part) => part.kind === "variable" && part.variable === variable);

/** The same head with other parts; runs of types are spliced in. */
export function withArgs<T extends Type>(type: T, args: readonly Type[]): T {
  if (args.length === type.args.length && args.every((part, index) => part === type.args[index])) return type;
  if (!args.some((part) => isForm(part, "()"))) return { ...type, args };
  const spliced = args.flatMap((part) => (isForm(part, "()") ? part.args : part));
  return { ...type, args: spliced.length === 0 && type.kind !== "form" ? [form("()")] : spliced };
}

/** Replaces the outermost parts for which `replace` gives a type. */
export function mapType(type: Type, replace: (part: Type) => Type | undefined): Type {
  return (
    replace(type) ??
    withArgs(
      type,
      type.args.map((part) => mapType(part, replace)),
    )
  );
}

export const withSelf = (type: Type, self: Type): Type =>
  mapType(type, (part) => (isForm(part, "Self") ? self : undefined));
