// mypy ignores what a class decorator returns, so the members of `type[T & P]` are declared in the decorated class,
// for checkers only. Its fields stay as they are, and so do its bases at run time.
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { classDefinedBy } from "../../analyze/signatures/definitions.ts";
import { decoratedAmong, type Decoration } from "../../analyze/values/decorations.ts";
import type { ClassDef } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { distinctTypes } from "../../types/equality.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { instance, intersectionOf, variablesIn, type Instance, type Type } from "../../types/model.ts";
import { typesOfShape } from "../../types/shape.ts";
import { substitute } from "../../types/substitute.ts";
import { inferenceCall } from "../generate/inference-helper.ts";
import { appendToClass, writeAddedMember } from "../generate/members.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { addBases, canBeBase } from "./added-bases.ts";

export const classDecorators: Strategy = {
  declare(lowering, _sites, statements) {
    for (const target of decoratedAmong(statements, "class", lowering.module, lowering.project)) {
      const cls = classDefinedBy(target)!;
      const present = new Set(membersOf(instance(cls)).keys());
      const decorations = target.decorators
        .flatMap(({ decoration }) => decoration ?? [])
        .filter(({ callee }) => callee.additions[0]!.target !== "method");
      const bases = decorations.flatMap((decoration) => addMembers(lowering, cls, decoration, present));
      const isImplied = (type: Instance) => bases.some(({ cls }) => cls !== type.cls && cls.isSubclassOf(type.cls));
      if (bases.length > 0)
        addBases(lowering, cls, distinctTypes(bases.filter((type) => !isImplied(type))), decorations[0]!.expr);
    }
  },
};

/** Gives the classes that the decorator adds, which must become bases. */
function addMembers(lowering: Lowering, cls: ClassDef, decoration: Decoration, present: Set<string>): Instance[] {
  const { callee, args, expr } = decoration;
  const { added, subject } = callee.additions[0]!;
  const printer = new TypePrinter(lowering, decoration, expr);
  const own = cls.ownType;
  const operands = added.map((type) =>
    substitute(type, new Map(subject.kind === "variable" ? [[subject.variable, own]] : [])),
  );
  const isOpen = (types: readonly Type[]) =>
    variablesIn(types).some((variable) => variablesIn(added).includes(variable) && !cls.parameters.includes(variable));
  const inferred = isOpen(operands) ? inferenceCall(printer, callee, args, () => intersectionOf(added)) : "";
  const classes = operands.filter(
    (type) => !isProtocol(type) && !(type.kind === "instance" && cls.isSubclassOf(type.cls)),
  );
  const bases = classes.filter((type) => canBeBase(type, cls));
  const hasFixedMembers = cls.isProtocol || cls.isTypedDict || cls.isNamedTuple;
  if (
    !callee.isCertain ||
    callee.isAmbiguous ||
    bases.length < classes.length ||
    inferred === undefined ||
    hasFixedMembers
  ) {
    const lost = `\`${describeOperands(added)}\``;
    const message = `${lost} cannot be added to \`${cls.name}\` for checkers, so the class lacks it; no wrong program gets through`;
    lowering.warn(expr, approximated(message, `inherit from ${lost}, or declare its members in the class`));
    return [];
  }
  const members = operands
    .filter(isProtocol)
    .flatMap((type) => [...membersOf(type).values()])
    .filter(({ name }) => !present.has(name) && present.add(name));
  const inside = printer.insideClass([...present, ...cls.body!.candidates]);
  const lines = members.flatMap((member) =>
    isOpen(typesOfShape(member.shape()))
      ? borrowed(member, inferred, printer)
      : writeAddedMember(member.name, member.shape(), cls, inside),
  );
  const decorator = lowering.module.source.slice(expr.kind === "call" ? expr.callee : expr).replace(/\s+/g, " ");
  appendToClass(lowering, cls, `Added by @${decorator}`, lines, expr.start);
  return bases;
}

/** A member whose type depends on the decorator's arguments takes it from the inference helper. */
function borrowed({ name, shape }: Member, inferred: string, { lowering, place }: TypePrinter): string[] {
  const value = `${inferred}.${name}`;
  return [
    `${name} = ${shape().kind === "method" ? `${lowering.imports.builtin("staticmethod", place)}(${value})` : value}`,
  ];
}
