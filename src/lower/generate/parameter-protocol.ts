// The protocol that lets in exactly the values of an intersection with classes or a type variable.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isFunctionType, isNewType } from "../../analyze/meaning/inhabited.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { standardClass } from "../../types/declarations.ts";
import { describeHead } from "../../types/describe.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { ELLIPSIS, form, instance, intersectionOf, isClass, type Instance, type Type } from "../../types/model.ts";
import { typesOfShape, type Shape } from "../../types/shape.ts";
import { callableSignature } from "../../types/signature.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { defineClass, printClass, type ClassPlan } from "./class-writer.ts";
import { canonicalOrder, Generalizer } from "./generalize.ts";
import { withDefaults, withOnlyDefaults } from "./structural.ts";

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
  const classes = nominal.map((type) => pinClass(type, generalizer, printer));
  const others = canonicalOrder(byMembers).map((type) => generalizer.pinOperand(withDefaults(type)));
  const general = new Map(
    canonicalOrder(conjunction.protocols).map((type) => [type, generalizer.pinOperand(withDefaults(type))]),
  );
  const inherits = conjunction.protocols.map((type) => general.get(type)!);

  const plan: ClassPlan = {
    purpose: `accepting ${others.length}`,
    stem: "_Accepts_",
    operands: [...classes, ...others, ...inherits],
    keyed: [...canonicalOrder(classes), ...others, ...general.values()],
    inherits,
    holes: generalizer.holes,
    members: new Map([
      ...(nominal.length > 1
        ? classTests(nominal, generalizer, printer)
        : classes.map((type) => classMember(type, printer))),
      ...others.flatMap((type) => membersThatShow(type, printer)),
    ]),
    lastBase: "Protocol",
    isShared: nominal.length === 0,
    isSuppressed: conjunction.needsSuppression && inherits.length > 1,
    instancesOf: concreteOperands(conjunction),
  };
  return printClass(plan, printer);
}

const pinClass = (type: Type, generalizer: Generalizer, printer: TypePrinter): Type =>
  generalizer.pinOperand(builtinType(printer, "type", withDefaults(type))).args[0]!;

/** The members of a protocol that only instances of all these classes have. */
export function classTests(
  classes: readonly Type[],
  generalizer: Generalizer,
  printer: TypePrinter,
): [string, Shape][] {
  const pinned = canonicalOrder(classes).map((type) => pinClass(type, generalizer, printer));
  const isShown = (type: Type) => isFunctionType(type) || isModuleType(type) || printer.lowering.project.isMarked(type);
  const others = pinned.filter((type) => !isShown(type));
  const tests = pinned.filter(isShown).flatMap((type) => membersThatShow(type, printer));
  if (others.length < 2) return [...tests, ...others.map((type) => classMember(type, printer))];
  return [...tests, ["__class__", readOnly(makerOf(others.map(withOnlyDefaults), printer))]];
}

export const classMember = (type: Type, printer: TypePrinter): [string, Shape] => [
  "__class__",
  readOnly(builtinType(printer, "type", type)),
];

const readOnly = (type: Type): Shape => ({ kind: "property", qualifiers: [], type });

/** The member that lowering gives a class of the project's, for checkers. No `__getattr__` can supply a class method. */
export const markOf = (type: Instance): [string, Shape] => [
  `_as${privateName(type.cls.name)}`,
  { kind: "method", qualifiers: ["classmethod"], signatures: [{ parameters: [], result: type }], variables: [] },
];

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

const isModuleType = (type: Type): boolean => isClass(type, "types.ModuleType");

function membersThatShow(type: Type, printer: TypePrinter): [string, Shape][] {
  if (isModuleType(type))
    return MODULE_MEMBERS.map((name) => [name, readOnly(typesOfShape(memberNamed(type, name)!.shape())[0]!)]);
  if (isFunctionType(type)) return FUNCTION_MEMBERS.map((name) => [name, memberNamed(type, name)!.shape()]);
  if (type.kind === "instance" && printer.lowering.project.isMarked(type)) return [markOf(type)];
  const message = `checkers cannot check that this value inherits from \`${describeHead(type)}\`, so an object of another class with the same member names could get through`;
  printer.warn(approximated(message, `use a type variable that has \`${describeHead(type)}\` as its bound`));
  const names = [...membersOf(type).keys()].filter(
    (name) => !name.startsWith("_") || /^__(?:cause|[gs]etitem|iter|len)__$/.test(name),
  );
  return names.map((name) => [name, readOnly(builtinType(printer, "object"))]);
}

/** A class object is a function that makes its instances, so only a subclass of them all fits each overload. */
function makerOf(classes: readonly Type[], printer: TypePrinter): Type {
  const signatures = canonicalOrder(classes).map((type) => callableSignature(form("Callable", [ELLIPSIS, type])));
  const members = new Map<string, Shape>([["__call__", { kind: "method", qualifiers: [], signatures, variables: [] }]]);
  // pyright takes a `NewType` for a function that returns anything, but knows its subclasses.
  if (classes.some(isNewType)) {
    const sequence = standardClass(printer.place.module, "typing", "Sequence");
    const listing = (type: Type) => ({
      parameters: [],
      result: instance(sequence, [builtinType(printer, "type", type)]),
    });
    members.set("__subclasses__", {
      kind: "method",
      qualifiers: [],
      signatures: canonicalOrder(classes).map(listing),
      variables: [],
    });
  }
  const operands = [builtinType(printer, "type", intersectionOf(classes))];
  const plan: ClassPlan = {
    purpose: "maker",
    stem: "_Makes_",
    operands,
    holes: [],
    inherits: [],
    members,
    lastBase: "Protocol",
  };
  return { kind: "metadata", text: defineClass(plan, printer).name, args: [] };
}
