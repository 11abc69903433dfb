// The classes for an intersection with classes. Only checkers see them, so no class of the user's gains a subclass.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { isFinal, isNewType } from "../../analyze/meaning/inhabited.ts";
import { ancestorsOf, decoratorNames, type ClassDef } from "../../types/class.ts";
import { builtinInstance } from "../../types/declarations.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { ANY, hasNoTypeVariables, isForm, type Type } from "../../types/model.ts";
import { mapShape, typesOfShape, type Shape } from "../../types/shape.ts";
import { satisfies, widen } from "../../types/subtype.ts";
import { isTuple, itemsOf } from "../../types/tuples.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { servesCheckers } from "./checker-conditions.ts";
import { defineClass, printClass, type ClassPlan } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";
import { memberNamesBase } from "./member-names.ts";
import type { NativePlan } from "./native-forms.ts";
import { classMember, classTests } from "./parameter-protocol.ts";
import { pinned, withDefaults, type Generalized } from "./structural.ts";

/** A plain subclass of every operand, for places that take no protocol, such as `issubclass` or a list of bases. */
export function printSubclass(conjunction: Conjunction, printer: TypePrinter): string {
  const plan = subclassPlan(conjunction, pinned(conjunction, [], printer), printer);
  return printClass({ ...plan, purpose: "subclass" }, printer);
}

/**
 * The one type of an intersection with classes: a protocol that inherits from all the operands. Its values are
 * therefore each of them, and it lets in any value that is. The typing rules forbid such bases, but mypy and pyright
 * honour them once that complaint is suppressed. ty and pyrefly get intersections of their own.
 *
 * `asked` is what a value must be, where that is more than the class can inherit: type variables.
 */
export function printWhole(conjunction: Conjunction, printer: TypePrinter, asked = conjunction): string {
  const generalizer = new Generalizer();
  const variables = asked.variables.map((variable) => generalizer.pin(variable));
  const plan = subclassPlan(conjunction, pinned(conjunction, [], printer, generalizer), printer);
  const tests = classTests([...asked.variables, ...concreteOperands(asked)], generalizer, printer);
  const shown = [...variables, ...concreteOperands(asked).map((type) => generalizer.pinOperand(withDefaults(type)))];
  // A class object has the marks of its instances too, but to pyright it has no `__class__`.
  const { lowering } = printer;
  const hasOnlyMarks =
    !new Map(tests).has("__class__") && conjunction.classes.every((type) => lowering.project.isMarked(type));
  const instanceTest = hasOnlyMarks && servesCheckers(lowering) ? [classMember(ANY, printer)] : [];
  // mypy compares a tuple of fixed length by its items, and would not take the class of a named tuple for its own.
  const hidesClass =
    (hasOnlyMarks || isOneFixedTuple([...variables, ...conjunction.classes])) && servesCheckers(lowering);
  // What only the classes declare is not asked of values, so it stands in a base that is no protocol.
  const isAsked = ([name]: [string, Shape]) =>
    plan.holes.length > 0 || conjunction.protocols.some((type) => memberNamed(type, name));
  const redeclared = [...(plan.members ?? [])];
  const merged = new Map(redeclared.filter((member) => !isAsked(member)));
  const mergedPlan = {
    purpose: "merged",
    stem: "_Merged_",
    operands: plan.operands,
    holes: [],
    inherits: [],
    members: merged,
  };
  const whole: NativePlan = {
    ...plan,
    purpose: "whole",
    ...(variables.length > 0 && { operands: shown, keyed: shown }),
    members: new Map([...tests, ...instanceTest, ...looseOverrides(plan.inherits), ...redeclared.filter(isAsked)]),
    withMoreBases: (operands, own) => [
      ...(merged.size > 0 ? [defineClass(mergedPlan, own).name] : []),
      ...operands,
      ...memberNamesBase(conjunction, new Map(tests).has("__class__"), own),
    ],
    hiddenFromMypy: hidesClass ? "__class__" : undefined,
    lastBase: "Protocol",
    // pyright would ask values for the `__init__` that it makes up for the class.
    keywords: conjunction.classes.some(makesDataclasses) ? ["init=False"] : [],
    isSuppressed: true,
    nativeIn: suitsPyrefly(conjunction, plan) ? "ty and pyrefly" : "ty",
    forPyrefly: conjunction.inOrder.map(withDefaults),
  };
  return printClass(whole, printer);
}

const isOneFixedTuple = ([only, ...others]: readonly Type[]): boolean =>
  others.length === 0 && isTuple(only!) && itemsOf(only!)?.rest === undefined;

function makesDataclasses(type: Type): boolean {
  const isTransform = ({ binding }: ClassDef) => decoratorNames(binding).includes("dataclass_transform");
  const deciders = type.kind === "instance" ? [type, type.cls.metaclass] : [];
  return deciders.some((one) => one?.kind === "instance" && one.cls.inherits(isTransform));
}

/** pyrefly's intersections cannot be generic, and have no value if a class is final or a member is narrowed. */
const suitsPyrefly = (conjunction: Conjunction, { holes }: Pick<ClassPlan, "holes">): boolean =>
  holes.length === 0 &&
  !conjunction.isGradual &&
  concreteOperands(conjunction).every((type) => type.kind === "instance" && !isFinal(type) && !isNewType(type));

/**
 * pyright asks a value for the members of each protocol that a class inherits, as that protocol declares them.
 * Where the class itself departs from that, as `str.__contains__` does, its own declaration is repeated.
 */
function looseOverrides(operands: readonly Type[]): [string, Shape][] {
  return operands.flatMap((operand) => {
    const protocols =
      operand.kind === "instance" && !isProtocol(operand) ? ancestorsOf(operand).filter(isProtocol) : [];
    const members = protocols.flatMap((protocol) => [...membersOf(protocol).values()]);
    return members.flatMap(({ name, shape }): [string, Shape][] => {
      const own = memberNamed(operand, name)!;
      const wanted = mapShape(shape(), (type) =>
        isForm(type, "Any") ? builtinInstance(own.owner!.module, "object") : type,
      );
      return !own.owner!.isProtocol && satisfies(own.shape(), wanted) === false ? [[name, own.shape()]] : [];
    });
  });
}

function subclassPlan(
  conjunction: Conjunction,
  plan: Generalized,
  { lowering, place }: TypePrinter,
): Omit<ClassPlan, "purpose"> {
  const operands = concreteOperands(conjunction);
  const isDemanding = (cls: ClassDef) =>
    cls.metaclass !== undefined || Boolean(cls.body?.bindingsOf("__init_subclass__").length);
  const hasDemands = operands.some((type) => type.kind === "instance" && type.cls.inherits(isDemanding));
  const gradual = conjunction.isGradual ? [ANY] : [];
  return {
    ...plan,
    // No class can inherit from a literal, so its class stands for it.
    inherits: plan.inherits.map((type) => widen(type, place.module)),
    members: new Map([...demandedHash(conjunction), ...(plan.members ?? [])]),
    operands: [...plan.operands, ...gradual],
    keyed: [...plan.keyed!, ...gradual],
    inheritsAny: conjunction.isGradual,
    // In a stub, mypy also wants a class with abstract members to say so.
    isSuppressed: plan.isSuppressed || hasDemands || conjunction.isGradual || lowering.module.isStub,
    isShared: true,
    instancesOf: operands,
  };
}

/** pyright takes the hash away from a stub's class that has only an `__eq__`, whatever the later bases say. */
function demandedHash({ classes, protocols }: Conjunction): [string, Shape][] {
  const comparesOnly = ({ body, module }: ClassDef) =>
    module.isStub &&
    body !== undefined &&
    body.bindingsOf("__eq__").length > 0 &&
    body.bindingsOf("__hash__").length === 0;
  const [hash] = protocols.flatMap((type) => memberNamed(type, "__hash__")?.shape() ?? []);
  const isLost = hash && classes.some((type) => type.kind === "instance" && type.cls.inherits(comparesOnly));
  return isLost && typesOfShape(hash).every(hasNoTypeVariables) ? [["__hash__", hash]] : [];
}
