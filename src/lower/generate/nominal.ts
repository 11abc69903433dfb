// The class that a value of an intersection with classes is used as. It does not exist at run time,
// so no class of the user's ever gains a subclass.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import type { ClassDef } from "../../types/class.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { memberNamed } from "../../types/members.ts";
import { ANY, hasNoTypeVariables, type Type } from "../../types/model.ts";
import { typesOfShape, type Shape } from "../../types/shape.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { defineClass } from "./class-writer.ts";
import { pinned, withDefaults } from "./structural.ts";

/** A subclass of every operand, for checkers. `order` is that of its bases, if it is not the one first written. */
export function printSubclass(written: Conjunction, printer: TypePrinter, order?: readonly Type[]): string {
  const conjunction = printer.lowering.project.sharing.asFirstWritten(written);
  const plan = pinned(conjunction, [], printer);
  const isReordered = order?.some((type, index) => !areEqual(type, concreteOperands(conjunction)[index]!));
  const operands = concreteOperands(conjunction);
  const isDemanding = (cls: ClassDef) =>
    cls.metaclass !== undefined || Boolean(cls.body?.bindingsOf("__init_subclass__").length);
  const hasDemands = operands.some((type) => type.kind === "instance" && type.cls.inherits(isDemanding));
  const defined = defineClass(
    {
      ...plan,
      members: new Map([...demandedHash(conjunction), ...(plan.members ?? [])]),
      purpose: `both ${conjunction.isGradual} ${isReordered ? order!.map(keyOf).join() : ""}`,
      inherits: isReordered ? order!.map(withDefaults) : plan.inherits,
      operands: [...plan.operands, ...(conjunction.isGradual ? [ANY] : [])],
      lastBase: conjunction.isGradual ? "Any" : undefined,
      // In a stub, mypy also wants a class with abstract members to say so.
      isSuppressed: plan.isSuppressed || hasDemands || conjunction.isGradual || printer.lowering.module.isStub,
      isShared: true,
      instancesOf: operands,
    },
    printer,
  );
  return printer.applied(
    defined,
    plan.holes.map(({ value }) => value),
  );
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
