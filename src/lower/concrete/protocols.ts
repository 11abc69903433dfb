// `A & B` over protocols becomes `class _Anon_N(A, B, Protocol)`, and `Callable` becomes its `__call__`.
import { memberOf } from "../../analyze/inference/members.ts";
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isNativeToTy } from "../../analyze/signatures/operands.ts";
import type { Place } from "../../resolve/module.ts";
import { isCertain } from "../../resolve/runtime.ts";
import type { ClassDef } from "../../types/class.ts";
import { shapeKey } from "../../types/equality.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { hasNoTypeVariables, type Instance, type Type } from "../../types/model.ts";
import { subscriptable, type Base } from "../generate/class-writer.ts";
import { protocolName } from "../generate/protocol-source.ts";
import { printStructural, type ClassKind } from "../generate/structural.ts";
import { isProtocolAtRuntime, referenceTo, type Reference } from "../print/references.ts";
import type { Strategy } from "../print/strategy.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";

export const protocols: Strategy = {
  print(conjunction, { context }, printer) {
    const classKind = protocolClassKind(conjunction);
    const { reversed } = conjunction;
    if (
      context !== "singleClass" &&
      isNativeToTy(conjunction, printer.place.module) &&
      !meetsWiderProtocol(conjunction, printer)
    )
      return printStructural(conjunction, { purpose: "native", lastBase: "Protocol", nativeIn: "ty" }, printer);
    if (!reversed || context === "singleClass" || !conjunction.protocols.every(hasNoTypeVariables))
      return printStructural(conjunction, classKind, printer);
    // mypy takes an overloaded function only in the order of the protocol's overloads, so each order gets a class.
    const orders = [
      conjunction,
      { ...conjunction, protocols: conjunction.protocols.toReversed(), redeclared: reversed },
    ];
    const classes = orders.map((one) => {
      const purpose = `protocol ${[...one.redeclared.values()].map(shapeKey).sort().join()}`;
      return printStructural(one, { ...classKind, purpose }, printer);
    });
    return printer.union(classes);
  },
};

/** ty would not let its own intersection into a protocol that asks for members of several operands, such as `Collection`. */
function meetsWiderProtocol({ protocols: operands }: Conjunction, { lowering }: TypePrinter): boolean {
  const meets = (names: readonly string[], types: readonly Type[]) => names.every((name) => memberOf(types, name));
  const known = [["__len__", "__iter__", "__contains__"], ...lowering.project.ask.protocolMembers()];
  return known.some((names) => meets(names, operands) && !operands.some((operand) => meets(names, [operand])));
}

export function protocolClassKind({ protocols: operands }: Conjunction): ClassKind {
  const isCheckable = operands.every(
    (type) => type.kind !== "instance" || type.cls.decorators.includes("runtime_checkable"),
  );
  const decorators = (bases: readonly Base[], printer: TypePrinter) =>
    isCheckable ? [`@${protocolName("runtime_checkable", bases, printer)}`] : [];
  return {
    purpose: "protocol",
    lastBase: "Protocol",
    decorators,
    canRun: (bases) => runnable(bases).length === operands.filter(({ kind }) => kind === "instance").length,
    standIn: (name, bases, printer) => [
      ...decorators(runnable(bases), printer),
      ...standIn(name, operands, runnable(bases), printer),
    ],
  };
}

function runnable(bases: readonly Base[]): Base[] {
  const chosen: Base[] = [];
  for (const base of bases) {
    const isReal = base.reference.existsAtRuntime && isProtocolAtRuntime(base.type.cls);
    if (isReal && !chosen.some((other) => mayDisagreeOnOrder(base, other))) chosen.push(base);
  }
  return chosen;
}

/** The standard library's classes have other bases at run time than in typeshed, so their order cannot be foreseen. */
function mayDisagreeOnOrder(...pair: [Base, Base]): boolean {
  const isOwn = ({ type }: Base) => type.cls.module.origin !== "stdlib";
  const inheritsSeveral = ({ type }: Base) =>
    type.cls.ancestors.filter(({ cls }) => cls.module.origin === "stdlib").length > 1;
  if (!pair.some((base) => isOwn(base) && inheritsSeveral(base))) return false;
  const [first, second] = pair.map(({ type }) =>
    [...membersOf(type).values()].filter(({ owner }) => owner?.module.origin === "stdlib"),
  );
  return first!.some(({ name }) => second!.some((other) => other.name === name));
}

/** A protocol with the same member names, so that `isinstance` and `singledispatch` give the same answers. */
function standIn(name: string, operands: readonly Type[], bases: readonly Base[], printer: TypePrinter): string[] {
  const members = new Map(
    operands
      .toReversed()
      .flatMap((operand) =>
        [...membersOf(operand).values()].map((member) => [member.name, { member, operand }] as const),
      ),
  );
  const lacking = [...members.values()].filter(
    ({ member }) => !bases.some(({ type }) => membersOf(type).has(member.name)),
  );
  const body = lacking.map(({ member, operand }) => standInMember(member, operand, printer));
  if (operands.some((type) => type.args.length > 0 || (type.kind === "instance" && type.cls.parameters.length > 0)))
    body.push(subscriptable(printer));
  const header = `class ${name}(${[...bases.map(({ reference }) => reference.text), protocolName("Protocol", bases, printer)].join(", ")}):`;
  return body.length > 0 ? [header, ...indented(body)] : [`${header} ...`];
}

const REAL_IN_STDLIB = ["typing", "os", "contextlib"];

/** A method is taken from its class where that is sure to have it, so that a subclass still inherits it. */
function standInMember({ name, shape, owner }: Member, operand: Type, printer: TypePrinter): string {
  const { kind, qualifiers } = shape();
  if (kind !== "method") return `${name}: ${printer.lowering.imports.builtin("object", printer.place)}`;
  const isPlain = qualifiers.every((qualifier) => qualifier === "async");
  const isReal =
    owner &&
    (!owner.module.isStub || REAL_IN_STDLIB.includes(owner.module.name)) &&
    isCertain(owner.body!.bindingsOf(name));
  const holder = isPlain && isReal && operand.kind === "instance" ? holderOf(operand, owner, printer) : undefined;
  return holder ? `${name} = ${holder}.${name}` : `def ${name}(self, *args, **kwargs): ...`;
}

function holderOf(operand: Instance, { name, module }: ClassDef, { lowering, place }: TypePrinter): string | undefined {
  // The user may have imported an alias such as `typing.Generator`, which lacks the special methods of its class.
  if (operand.cls.module.origin === "stdlib") {
    const isAbstractBase = module.name === "typing" && !name.startsWith("Supports");
    return lowering.imports.member(isAbstractBase ? "collections.abc" : module.name, name, false);
  }
  const reference = referenceTo(operand, place, lowering, false);
  return reference?.existsAtRuntime && isBoundBefore(reference, place) ? reference.text : undefined;
}

const isBoundBefore = ({ binding }: Reference, { statement }: Place): boolean =>
  !binding || binding.statement.start < statement.start;
