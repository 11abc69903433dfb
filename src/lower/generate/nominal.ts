// The class that a value of an intersection with classes is used as. It does not exist at run time,
// so no class of the user's ever gains a subclass.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import type { ClassDef } from "../../types/class.ts";
import { membersOf } from "../../types/members.ts";
import { ANY, type Type } from "../../types/model.ts";
import { defineHelper } from "../print/helpers.ts";
import { referenceTo } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { outermostPlace } from "../text/placement.ts";
import { defineClass, subscriptable } from "./class-writer.ts";
import { pinned } from "./structural.ts";

/** A subclass of every operand, for checkers. */
export function printSubclass(conjunction: Conjunction, printer: TypePrinter): string {
  const plan = pinned(conjunction, [], printer);
  const operands = concreteOperands(conjunction);
  const isDemanding = (cls: ClassDef) =>
    cls.metaclass !== undefined || Boolean(cls.body?.bindingsOf("__init_subclass__").length);
  const hasDemands = operands.some((type) => type.kind === "instance" && type.cls.inherits(isDemanding));
  const defined = defineClass(
    {
      ...plan,
      purpose: `both ${conjunction.isGradual}`,
      operands: [...plan.operands, ...(conjunction.isGradual ? [ANY] : [])],
      lastBase: conjunction.isGradual ? "Any" : undefined,
      // In a stub, mypy also wants a class with abstract members to say so.
      isSuppressed: plan.isSuppressed || hasDemands || conjunction.isGradual || printer.lowering.module.isStub,
      isShared: true,
      standIn: standInFor(operands),
    },
    printer,
  );
  return printer.applied(
    defined,
    plan.holes.map(({ value }) => value),
  );
}

/** A class without bases that `isinstance` and `singledispatch` take for the intersection. */
export function standInFor(
  operands: readonly Type[],
): (name: string, bases: unknown, printer: TypePrinter) => string[] {
  return (name, _bases, printer) => {
    const { lowering } = printer;
    // The lambda cannot see the names of a class body around it.
    const place =
      lowering.module.scopeAround(printer.place.statement).kind === "class"
        ? outermostPlace(printer.place, operands)
        : printer.place;
    const references = operands.flatMap((type) =>
      type.kind === "instance" && !isProtocol(type) ? (referenceTo(type, place, lowering, true) ?? []) : [],
    );
    const classes = references.filter(({ existsAtRuntime }) => existsAtRuntime).map(({ text }) => text);
    const members = new Set(
      operands.filter(isProtocol).flatMap((type) => [...membersOf(type).keys()].map((member) => `"${member}"`)),
    );
    return [
      `class ${name}(metaclass=${metaclass(printer)}):`,
      `\t_classes = lambda: [${classes.join(", ")}]`,
      `\t_members = [${[...members].join(", ")}]`,
      `\t${subscriptable(printer)}`,
    ];
  };
}

function metaclass(user: TypePrinter): string {
  return defineHelper(user, {
    key: "metaclass",
    stem: "_Intersection",
    write(name, printer) {
      const builtin = (builtinName: string) => printer.lowering.imports.builtin(builtinName, printer.place);
      const check = (method: string, test: string) => [
        `\t\tdef ${method}(cls, other):`,
        `\t\t\tinherits = ${builtin("all")}(${builtin(test)}(other, base) for base in cls._classes())`,
        `\t\t\treturn inherits and ${builtin("all")}(${builtin("hasattr")}(other, name) for name in cls._members)`,
      ];
      return [
        `if not ${printer.typing("TYPE_CHECKING")}:`,
        `\tclass ${name}(${builtin("type")}):`,
        ...check("__instancecheck__", "isinstance"),
        "",
        ...check("__subclasscheck__", "issubclass"),
      ];
    },
  });
}
