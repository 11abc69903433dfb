// The protocol that lets in exactly the values of an intersection with classes or a type variable.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isFunctionType } from "../../analyze/meaning/inhabited.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { canBeMarked } from "../../analyze/signatures/class-variables.ts";
import type { ClassDef } from "../../types/class.ts";
import { describeHead } from "../../types/describe.ts";
import { memberNamed, membersOf, type Member } from "../../types/members.ts";
import {
  ELLIPSIS,
  form,
  intersectionOf,
  isClass,
  isForm,
  partsOf,
  variablesIn,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { typesOfShape, type Shape } from "../../types/shape.ts";
import { callableSignature } from "../../types/signature.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { defineClass, type ClassPlan } from "./class-writer.ts";
import { canonicalOrder, Generalizer } from "./generalize.ts";
import { withDefaults, withOnlyDefaults } from "./structural.ts";

/** mypy cannot see type arguments through the test for several classes, so those must show in a class's members. */
export const hasParameterProtocol = (nominal: readonly Type[]): boolean =>
  nominal.length === 1 ||
  (nominal.length > 1 &&
    nominal.every((type) => {
      if (type.kind !== "instance" || type.cls.parameters.length === 0) return type.kind === "instance";
      const shown = variablesIn(genericMembers(type.cls).flatMap(({ shape }) => typesOfShape(shape())));
      return (
        type.cls.module.origin === "project" && type.cls.parameters.every((parameter) => shown.includes(parameter))
      );
    }));

/** The members of a project's class that a protocol can declare as they are. */
function plainMembers(type: Type): Member[] {
  const members = [...membersOf(type).values()].filter(({ owner }) => owner?.module.origin === "project");
  return members.filter(({ shape }) => {
    const isPlain = (part: Type) => part.kind !== "unknown" && !isForm(part, "Self");
    const hasPlainTypes = typesOfShape(shape()).every((one) => partsOf(one).every(isPlain));
    return hasPlainTypes && shape().qualifiers.every((name) => name === "async" || name === "setter");
  });
}

const genericMembers = (cls: ClassDef): Member[] =>
  plainMembers(cls.ownType).filter(({ shape }) =>
    variablesIn(typesOfShape(shape())).some((variable) => cls.parameters.includes(variable)),
  );

/**
 * A protocol whose `__class__` admits only instances of all the `nominal` types. One alone may be a variable. The
 * conjunction's other classes are then known by their members, since `__class__` can say only one thing that mypy solves.
 */
export function printParameterProtocol(
  nominal: readonly Type[],
  conjunction: Conjunction,
  printer: TypePrinter,
  byMembers: readonly Type[] = [],
): string {
  const generalizer = new Generalizer();
  const classes = nominal.map(
    (type) => generalizer.pinOperand(builtinType(printer, "type", withDefaults(type))).args[0]!,
  );
  const others = canonicalOrder(byMembers).map((type) => generalizer.pinOperand(withDefaults(type)));
  const general = new Map(
    canonicalOrder(conjunction.protocols).map((type) => [type, generalizer.pinOperand(withDefaults(type))]),
  );
  const inherits = conjunction.protocols.map((type) => general.get(type)!);
  const held =
    classes.length > 1
      ? makerOf(classes.map(withOnlyDefaults), printer)
      : classes[0] && builtinType(printer, "type", classes[0]);
  const plan: ClassPlan = {
    purpose: `accepting ${others.length}`,
    stem: "_Accepts_",
    operands: [...classes, ...others, ...inherits],
    keyed: [...canonicalOrder(classes), ...others, ...general.values()],
    inherits,
    holes: generalizer.holes,
    members: new Map([
      ...(held ? [["__class__", readOnly(held)] as const] : []),
      ...others.flatMap((type) => membersThatShow(type, printer)),
      ...(classes.length > 1 ? classes.flatMap(argumentBearers) : []),
    ]),
    lastBase: "Protocol",
    isShared: nominal.length === 0,
    isSuppressed: conjunction.needsSuppression && inherits.length > 1,
    instancesOf: concreteOperands(conjunction),
  };
  return printer.applied(
    defineClass(plan, printer),
    plan.holes.map(({ value }) => value),
  );
}

const readOnly = (type: Type): Shape => ({ kind: "property", qualifiers: [], type });

/** The member that lowering gives a class of the project's, for checkers. */
export const markOf = (type: Instance): [string, Shape] => [`_as${privateName(type.cls.name)}`, readOnly(type)];

/** mypy's type for functions is not `FunctionType`, but has these too, which other callable objects lack. */
const FUNCTION_MEMBERS = [
  "__name__",
  "__qualname__",
  "__code__",
  "__defaults__",
  "__kwdefaults__",
  "__closure__",
  "__globals__",
];

/** To pyright, a module has no `__class__`. Other objects lack these. */
const MODULE_MEMBERS = ["__name__", "__package__", "__loader__", "__spec__"];

export const isModuleType = (type: Type): boolean => isClass(type, "types.ModuleType");

function membersThatShow(type: Type, printer: TypePrinter): [string, Shape][] {
  if (isModuleType(type)) return MODULE_MEMBERS.map((name) => [name, readOnly(builtinType(printer, "object"))]);
  if (isFunctionType(type)) return FUNCTION_MEMBERS.map((name) => [name, memberNamed(type, name)!.shape()]);
  if (canBeMarked(type) && printer.lowering.project.marked.has(type.cls)) return [markOf(type)];
  const message = `checkers cannot check that this value inherits from \`${describeHead(type)}\`, so an object of another class with the same member names could get through`;
  printer.warn(approximated(message, `use a type variable that has \`${describeHead(type)}\` as its bound`));
  const names = [...membersOf(type).keys()].filter(
    (name) => !name.startsWith("_") || /^__(?:cause|[gs]etitem|iter|len)__$/.test(name),
  );
  return names.map((name) => [name, readOnly(builtinType(printer, "object"))]);
}

const argumentBearers = (type: Type): [string, Shape][] =>
  type.kind === "instance" ? genericMembers(type.cls).map(({ name }) => [name, memberNamed(type, name)!.shape()]) : [];

/** A class object is a function that makes its instances, so only a subclass of them all fits each overload. */
function makerOf(classes: readonly Type[], printer: TypePrinter): Type {
  const signatures = canonicalOrder(classes).map((type) => callableSignature(form("Callable", [ELLIPSIS, type])));
  const members = new Map<string, Shape>([["__call__", { kind: "method", qualifiers: [], signatures, variables: [] }]]);
  const operands = [builtinType(printer, "type", intersectionOf(classes))];
  const plan = { purpose: "maker", stem: "_Makes_", operands, holes: [], inherits: [], members, lastBase: "Protocol" };
  return { kind: "metadata", text: defineClass(plan, printer).name, args: [] };
}
