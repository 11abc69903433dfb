// The protocol that lets in exactly the values of an intersection with classes or a type variable.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import type { ClassDef } from "../../types/class.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { ELLIPSIS, form, intersectionOf, isForm, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { typesOfShape, type Shape } from "../../types/shape.ts";
import { callableSignature } from "../../types/signature.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { defineClass, type ClassPlan } from "./class-writer.ts";
import { canonicalOrder, Generalizer } from "./generalize.ts";
import { standInFor } from "./nominal.ts";
import { withDefaults } from "./structural.ts";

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
export function plainMembers(type: Type): Member[] {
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

/** A protocol whose `__class__` admits only instances of all the `nominal` types. One alone may be a variable. */
export function printParameterProtocol(
  nominal: readonly Type[],
  conjunction: Conjunction,
  printer: TypePrinter,
  demanded: readonly Member[] = [],
): string {
  const generalizer = new Generalizer();
  const classes = nominal.map(
    (type) => generalizer.pinOperand(builtinType(printer, "type", withDefaults(type))).args[0]!,
  );
  const held =
    classes.length === 1
      ? builtinType(printer, "type", classes[0]!)
      : makerOf(
          classes.map((type) => withDefaults({ ...type, args: [] })),
          printer,
        );
  const general = new Map(
    canonicalOrder(conjunction.protocols).map((type) => [type, generalizer.pinOperand(withDefaults(type))]),
  );
  const inherits = conjunction.protocols.map((type) => general.get(type)!);
  const shape: Shape = { kind: "property", qualifiers: [], type: held };
  const plan: ClassPlan = {
    purpose: `accepting ${demanded.map(({ name, owner }) => `${owner?.id}.${name}`).join()}`,
    stem: "_Accepts_",
    operands: [...classes, ...inherits],
    keyed: [...canonicalOrder(classes), ...general.values()],
    inherits,
    holes: generalizer.holes,
    members: new Map([
      ["__class__", shape],
      ...demanded.map(({ name, shape }) => [name, shape()] as const),
      ...(classes.length > 1 ? classes.flatMap(argumentBearers) : []),
    ]),
    lastBase: "Protocol",
    isSuppressed: conjunction.needsSuppression && inherits.length > 1,
    standIn: standInFor(concreteOperands(conjunction)),
  };
  return printer.applied(
    defineClass(plan, printer),
    plan.holes.map(({ value }) => value),
  );
}

const argumentBearers = (type: Type): [string, Shape][] =>
  type.kind === "instance"
    ? genericMembers(type.cls).map(({ name }) => [name, membersOf(type).get(name)!.shape()])
    : [];

/** A class object is a function that makes its instances, so only a subclass of them all fits each overload. */
function makerOf(classes: readonly Type[], printer: TypePrinter): Type {
  const signatures = canonicalOrder(classes).map((type) => callableSignature(form("Callable", [ELLIPSIS, type])));
  const members = new Map<string, Shape>([["__call__", { kind: "method", qualifiers: [], signatures, variables: [] }]]);
  const operands = [builtinType(printer, "type", intersectionOf(classes))];
  const plan = { purpose: "maker", stem: "_Makes_", operands, holes: [], inherits: [], members, lastBase: "Protocol" };
  return { kind: "metadata", text: defineClass(plan, printer).name, args: [] };
}
