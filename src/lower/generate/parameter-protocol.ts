// The protocol that lets in exactly the values of an intersection with classes or a type variable.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol, isVariable } from "../../analyze/meaning/flatten.ts";
import { isFunctionType } from "../../analyze/meaning/inhabited.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { standardClass } from "../../types/declarations.ts";
import { describeHead } from "../../types/describe.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import {
  form,
  instance,
  intersectionOf,
  isClass,
  isForm,
  isInstanceOfForm,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { typesOfShape, type Shape } from "../../types/shape.ts";
import { callableSignature } from "../../types/signature.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { servesCheckers } from "./checker-conditions.ts";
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
  if (nominal.some(isVariable) && inherits.some(isInstanceOfForm)) printer.warn(UNCHECKED_CLASS_OBJECT);

  const plan: ClassPlan = {
    purpose: `accepting ${others.length}`,
    stem: "_Accepts_",
    operands: [...classes, ...others, ...inherits],
    keyed: [...canonicalOrder(classes), ...others, ...general.values()],
    inherits,
    holes: generalizer.holes,
    members: new Map([
      ...(nominal.length > 1 || (inherits.some(isInstanceOfForm) && !nominal.some(isVariable))
        ? classTests([...nominal, ...conjunction.protocols], generalizer, printer)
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

const UNCHECKED_CLASS_OBJECT = approximated(
  "here mypy does not compare the class's constructor, nor pyright tell its class methods from others, so a wrong class could get through",
  "give the class a type variable that no other parameter has",
);

const pinClass = (type: Type, generalizer: Generalizer, printer: TypePrinter): Type =>
  generalizer.pinOperand(builtinType(printer, "type", withDefaults(type))).args[0]!;

/** The members of a protocol that only a value has whose class is all that these operands ask. */
export function classTests(
  operands: readonly Type[],
  generalizer: Generalizer,
  printer: TypePrinter,
): [string, Shape][] {
  const classes = operands.filter((type) => !isProtocol(type));
  const ofClass = operands.filter(isInstanceOfForm).map(({ args }) => generalizer.pinOperand(withDefaults(args[0]!)));
  const pinned = canonicalOrder(classes).map((type) => pinClass(type, generalizer, printer));
  const isShown = (type: Type) => isFunctionType(type) || isModuleType(type) || printer.lowering.project.isMarked(type);
  const others = pinned.filter((type) => !isShown(type));
  const tests = pinned.filter(isShown).flatMap((type) => membersThatShow(type, printer));
  if (others.length < 2 && ofClass.length === 0) return [...tests, ...others.map((type) => classMember(type, printer))];
  return [...tests, ["__class__", readOnly(makerOf(others.map(withOnlyDefaults), ofClass, printer))]];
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

/**
 * A class object is a function that makes its instances, so only a subclass of them all fits each overload. It must be
 * each of `protocols` too, one of which may say what the function takes.
 */
function makerOf(classes: readonly Type[], protocols: readonly Type[], printer: TypePrinter): Type {
  const generalizer = new Generalizer();
  const inherits = canonicalOrder(protocols).map((type) => generalizer.pin(type));
  const call = inherits.map((type) => memberNamed(type, "__call__")?.shape()).find(Boolean);
  const taking = call?.kind === "method" ? call.signatures[0]! : callableSignature(form("Callable"));
  const made = canonicalOrder(classes).map((type) => generalizer.pin(type));
  const signatures = made.map((result) => ({ ...taking, result }));
  const members = new Map<string, Shape>();
  if (classes.length > 0) members.set("__call__", { kind: "method", qualifiers: [], signatures, variables: [] });
  // pyright takes a `NewType`, and any class object that is asked for more members, for a function that returns
  // anything. It does know their subclasses, which mypy cannot look up; it solves no variable from them.
  const isOnlyCalled = classes.length < 2 && protocols.every((type) => isForm(type, "Callable"));
  if (classes.length > 0 && !isOnlyCalled && !classes.some(isVariable) && servesCheckers(printer.lowering)) {
    const sequence = standardClass(printer.place.module, "typing", "Sequence");
    const listing = (type: Type) => ({
      parameters: [],
      result: instance(sequence, [builtinType(printer, "type", type)]),
    });
    members.set("__subclasses__", {
      kind: "method",
      qualifiers: [],
      signatures: made.map(listing),
      variables: [],
    });
  }
  const operands = [...(classes.length > 0 ? [builtinType(printer, "type", intersectionOf(made))] : []), ...inherits];
  const plan: ClassPlan = {
    purpose: "maker",
    stem: "_Makes_",
    operands,
    holes: generalizer.holes,
    inherits,
    members,
    hiddenFromMypy: "__subclasses__",
    lastBase: "Protocol",
  };
  return { kind: "metadata", text: defineClass(plan, printer).name, args: plan.holes.map(({ value }) => value) };
}
