// Matches arguments to parameters, and solves type variables from them.
import type { Module, Place } from "../../resolve/module.ts";
import { isOperation, type Argument, type Expr } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { viewAs, type ClassDef } from "../../types/class.ts";
import { standardClass } from "../../types/declarations.ts";
import { areEqual, distinctTypes, unionMembers } from "../../types/equality.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import {
  intersectionOf,
  isClass,
  isClassObject,
  isForm,
  isIntersection,
  mentions,
  unionOf,
  variablesIn,
  variableType,
  withSelf,
  type Instance,
  type Type,
} from "../../types/model.ts";
import type { Signature, SignatureParameter } from "../../types/signature.ts";
import { substitute, type Substitution } from "../../types/substitute.ts";
import { isSubtype } from "../../types/subtype.ts";
import { CONTRAVARIANT, TypeVariable } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { asOperands } from "../signatures/operands.ts";

/** Stands for a type argument that could not be worked out. */
export const UNSOLVED = variableType(new TypeVariable("...", "TypeVar"));

export const isSolved = (type: Type): boolean => !mentions(type, UNSOLVED.variable);

export type BoundArguments = ReadonlyMap<SignatureParameter, Expr>;

/** Which argument each parameter gets; undefined if they do not fit, or are unpacked. */
export function bindCall({ parameters }: Signature, args: readonly Argument[]): BoundArguments | undefined {
  const positional = parameters.filter(({ kind }) => kind === "positional" || kind === "either");
  const rest = (kind: string) => parameters.find((parameter) => parameter.kind === kind);
  const bound = new Map<SignatureParameter, Expr>();
  for (const [index, { keyword, unpacked, value }] of args.flatMap(withoutDisplays).entries()) {
    const parameter = keyword
      ? (parameters.find(({ name, kind }) => name === keyword && kind !== "positional") ?? rest("kwargs"))
      : (positional[index] ?? rest("args"));
    if (unpacked || !parameter) return undefined;
    // A copy, so that `*args` can take several.
    bound.set(bound.has(parameter) ? { ...parameter } : parameter, value);
  }
  return bound;
}

/** `*(a, b)` is two arguments. */
function withoutDisplays(argument: Argument): Argument[] {
  const { value, unpacked } = argument;
  const items = unpacked && (value.kind === "tuple" || value.kind === "list") ? value.items : undefined;
  return items?.map((item) => ({ ...argument, value: item, unpacked: isOperation(item, "*") })) ?? [argument];
}

export const lacksArguments = ({ parameters }: Signature, bound: BoundArguments): boolean =>
  parameters.some((one) => !one.optional && one.kind !== "args" && one.kind !== "kwargs" && !bound.has(one));

/** The argument whose parameter is declared as this variable, alone, in an intersection or as `type[...]`. */
export function argumentOfType(variable: Type, bound: BoundArguments, { module }: Place): Expr | undefined {
  const matching = [...bound].filter(([{ type }]) =>
    instanceOperands(type, module).some((operand) => areEqual(operand, variable)),
  );
  return matching.length === 1 ? matching[0]![1] : undefined;
}

/** All that a type is at once, with a class object counted as its instances. */
export const instanceOperands = (type: Type, user: Module): Type[] =>
  asOperands(type, user).flatMap((operand) => (isClassObject(operand) ? asOperands(operand.args[0]!, user) : operand));

/** The same with the bound of each variable in its place. */
export const nominalOperands = (type: Type, user: Module): Type[] =>
  asOperands(withoutNone(type), user).flatMap((operand) =>
    operand.kind === "variable" ? asOperands(operand.variable.limits.bound ?? operand, user) : operand,
  );

export function withoutNone(type: Type): Type {
  const members = unionMembers(type).filter((member) => !isForm(member, "None"));
  return members.length > 0 ? unionOf(members) : type;
}

/** The type as an instance of `cls`: one of its ancestors, or a protocol that it meets. */
export function viewOf(type: Type, cls: ClassDef, user: Module): Instance | undefined {
  for (const operand of nominalOperands(type, user)) {
    if (operand.kind !== "instance") continue;
    if (isClass(operand, "builtins.tuple") && operand.cls !== cls) {
      const items = distinctTypes(operand.args.filter((item) => !isForm(item, "...", "()")));
      return viewAs({ ...operand, args: [items.length === 1 ? items[0]! : UNSOLVED] }, cls);
    }
    const view = viewAs(operand, cls);
    if (view) return view;
    const structural = cls.isProtocol ? viewByMethod(operand, cls, user) : undefined;
    if (structural) return structural;
  }
  return undefined;
}

/** For a protocol with one method, such as `Iterable`, whose result shows its arguments. */
function viewByMethod(type: Instance, protocol: ClassDef, user: Module): Instance | undefined {
  const [member, ...others] = membersOf(protocol.ownType).values();
  const [wanted, own] = [member?.shape(), member && memberNamed(type, member.name)?.shape()];
  if (others.length > 0 || wanted?.kind !== "method" || own?.kind !== "method") return undefined;
  const [declared, actual] = [wanted, own].map(({ signatures }) => withSelf(signatures[0]!.result, type)) as [
    Type,
    Type,
  ];
  const solver = new Solver(protocol.parameters, user);
  const nominal =
    declared.kind === "instance"
      ? nominalOperands(actual, user).find((one) => one.kind === "instance" && one.cls.isSubclassOf(declared.cls))
      : actual;
  solver.match(declared, nominal);
  return substitute(protocol.ownType, solver.solution(UNSOLVED)) as Instance;
}

/** The first argument of a type as one of `typing`'s classes, such as the items of an `Iterable`. */
export const argumentAs = (type: Type | undefined, name: string, user: Module): Type | undefined =>
  type && viewOf(type, standardClass(user, "typing", name), user)?.args[0];

const resultOfCalling = (type: Type): Type | undefined =>
  isForm(type, "Callable")
    ? type.args[1]
    : isClassObject(type) && !isGenericClass(type.args[0])
      ? type.args[0]
      : undefined;

const isGenericClass = (type: Type | undefined): boolean =>
  type?.kind === "instance" && type.args.length < type.cls.parameters.length;

/** Solves variables by matching declared types to actual ones. */
export class Solver {
  private readonly found = new Map<TypeVariable, Type[]>();

  constructor(
    private readonly variables: readonly TypeVariable[],
    private readonly user: Module,
  ) {}

  /** `actual` is undefined where it is not known. Where `A & P` is `expected` of a result `T & P`, `T` is just `A`. */
  match(declared: Type, actual: Type | undefined, role: "given" | "expected" = "given"): void {
    const own = variablesIn([declared]).filter((variable) => this.variables.includes(variable));
    if (own.length === 0) return;
    const members = unionMembers(declared);
    if (members.length > 1 && declared.kind === "alias" && actual?.kind === "alias" && declared.alias === actual.alias)
      return declared.args.forEach((part, index) => this.match(part, actual.args[index], role));
    // Of `Box[T] | None`, only the values that are not `None` say anything about `T`.
    const open = members.filter((member) => own.some((variable) => mentions(member, variable)));
    if (open.length < members.length) {
      const isFixed = (type: Type) => members.some((member) => !open.includes(member) && areEqual(type, member));
      const rest = actual && unionMembers(actual).filter((type) => !isFixed(type));
      const mayBeFixed = (type: Type) =>
        members.some(
          (member) => !open.includes(member) && !isForm(member, "None") && isSubtype(type, member) !== false,
        );
      if (rest?.length !== 0)
        this.match(unionOf(open), rest?.some(mayBeFixed) ? undefined : rest && unionOf(rest), role);
      return;
    }
    const pattern = expand(declared);
    if (isIntersection(pattern)) {
      const rest = actual && role === "expected" ? this.beyond(pattern, actual) : actual;
      return pattern.args.forEach((operand) => this.match(operand, operand.kind === "variable" ? rest : actual, role));
    }
    if (pattern.kind === "variable") return this.note(pattern.variable, actual);
    const made = actual && isForm(pattern, "Callable") && resultOfCalling(expand(actual));
    if (made && pattern.args[1]) return this.match(pattern.args[1], made, role);
    const view = actual && pattern.kind === "instance" ? viewOf(actual, pattern.cls, this.user) : undefined;
    if (view?.args.length === pattern.args.length)
      pattern.args.forEach((part, index) => this.match(part, view.args[index], role));
    // A function that only takes the variable's values, such as a `key`, is not where they come from.
    else
      for (const variable of own) if (varianceIn(variable, pattern) !== CONTRAVARIANT) this.note(variable, undefined);
  }

  /** A variable that was given different types is left to the checker, unless one of them holds the others. */
  solution(fallback?: Type): Substitution {
    const solved = this.variables.flatMap((variable): [TypeVariable, Type][] => {
      const given = this.found.get(variable);
      const known = distinctTypes(given?.filter(isSolved) ?? []);
      const widest = known.find((type) => known.every((other) => isSubtype(other, type)));
      const type =
        given?.every(isSolved) || given?.length === 1
          ? (widest ?? (given.length === 1 ? given[0] : undefined))
          : undefined;
      return (type ?? fallback) ? [[variable, (type ?? fallback)!]] : [];
    });
    return new Map(solved);
  }

  /** The operands of `actual` that the intersection does not bring by itself; undefined if there are none. */
  private beyond({ args }: Type, actual: Type): Type | undefined {
    const rest = asOperands(actual, this.user).filter((wanted) => !args.some((own) => isSubtype(own, wanted)));
    return rest.length > 0 ? intersectionOf(rest) : undefined;
  }

  private note(variable: TypeVariable, type: Type | undefined): void {
    this.found.set(variable, [...(this.found.get(variable) ?? []), type ?? UNSOLVED]);
  }
}
