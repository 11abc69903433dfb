// Prints a builder's type argument as a state.
import { memberOf } from "../../analyze/inference/members.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import type { Builder, OpenState } from "../../analyze/signatures/builders.ts";
import { describeHead, quoted } from "../../types/describe.ts";
import { shapeKey } from "../../types/equality.ts";
import { memberNamed, membersOf, type Member } from "../../types/members.ts";
import { isForm, mapType, someType, type Type } from "../../types/model.ts";
import { mapShape, typesOfShape, type Shape } from "../../types/shape.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { defineHelper } from "../print/helpers.ts";
import { isNameable } from "../print/references.ts";
import { subscripted, type TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { openSlot } from "../state/displays.ts";
import { inQuotes, nextQuote } from "../text/quotes.ts";
import { stateClassIn, stateStandIn } from "./builder-state-class.ts";
import { defineClass } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";
import { withDefaults } from "./structural.ts";

export interface Open {
  variable: TypeVariable;
  state: OpenState;
}

/** The slots that `present` fills hold their members' types. The others are variables if the state is open, or absent. */
export function printBuilderState(
  builder: Builder,
  present: readonly Type[],
  printer: TypePrinter,
  open?: Open,
): string {
  const { state, absentOf } = stateClassIn(builder, printer);
  if (printer.options.site) for (const protocol of present) warnOfLosses(protocol, builder, printer);
  const outer = printer.options.quotes ?? [];
  const { isStub } = printer.lowering.module;
  const inner = printer.derive({
    variables: printer.options.variables,
    quotes: isStub ? outer : [...outer, nextQuote(outer)],
  });
  // Only checkers read a slot, and not all that it names exists at run time.
  const deferred = (text: string) =>
    isStub || /^(?:int|str|bytes|float|bool)$/.test(text) ? text : inQuotes(text, outer);
  const slots = [...builder.slots].map(([name, protocol]) => {
    const holder = [...present, ...(open?.state.required ?? [])].find((type) => membersOf(type).has(name));
    if (holder) {
      const own = inner.derive(inner.options);
      const text = printSlot(memberOf([holder], name)!, holder, own);
      // pyrefly reads no string within a string.
      return outer.length > 0 && !own.isLate && !/["']/.test(text) ? text : deferred(text);
    }
    if (open) return slotVariable(name, open, printer);
    // With the member's type in it, a state that has the member is a subtype of one that lacks it.
    const member = memberOf([withDefaults(protocol)], name)!;
    if (!typesOfShape(member.shape()).every((type) => isNameable(type, printer))) return deferred(absentOf(protocol));
    return deferred(`${printSlot(member, protocol, inner)} | ${absentOf(protocol)}`);
  });
  return subscripted(printer.applied({ name: state }), slots);
}

function warnOfLosses(protocol: Type, { protocols }: Builder, printer: TypePrinter): void {
  for (const { name, shape, owner } of membersOf(protocol).values()) {
    if (typesOfShape(shape()).some((type) => someType(type, (part) => isForm(part, "Self")))) {
      const message = `in what this builder builds, the \`Self\` of \`${name}\` is only ${quoted(protocol)}; no wrong program gets through`;
      printer.warn(approximated(message, "`cast` the built value to the intersection"));
    }
    const rival = protocols.find((other) => {
      const member = other.cls.parameters.length === 0 && memberNamed(other, name);
      return (
        member &&
        member.owner !== owner &&
        !owner?.isSubclassOf(member.owner!) &&
        !member.owner!.isSubclassOf(owner!) &&
        shapeKey(member.shape()) !== shapeKey(shape())
      );
    });
    if (rival) {
      const message = `${quoted(protocol)} and ${quoted(rival)} declare \`${name}\` differently, and a builder keeps only that of the later step; a wrong program could get through`;
      printer.warn(approximated(message, "make the two declarations equal"));
    }
  }
}

function printSlot({ name, shape: declared }: Member, holder: Type, printer: TypePrinter): string {
  const shape = mapShape(declared(), (type) =>
    mapType(type, (part) => (isForm(part, "Self") ? withDefaults(holder) : undefined)),
  );
  if (shape.kind !== "method") return printer.print(shape.type);
  const generalizer = new Generalizer();
  const general = mapShape(shape, (type) => generalizer.pin(type, shape.variables));
  const call: Shape = { ...general, qualifiers: shape.qualifiers.filter((qualifier) => qualifier === "async") };
  const title: Type = { kind: "metadata", text: `${describeHead(holder)}.${name}`, args: [] };
  const plan = {
    purpose: `callback ${shapeKey(call).replace(/»#\d+/g, "")}`,
    stem: "_Method_",
    operands: [title],
    inherits: [],
  };
  const defined = defineClass(
    {
      ...plan,
      holes: generalizer.holes,
      members: new Map([["__call__", call]]),
      lastBase: "Protocol",
      isShared: true,
      canRun: () => true,
      standIn: stateStandIn,
    },
    printer,
  );
  return printer.applied(
    defined,
    generalizer.holes.map(({ value }) => value),
  );
}

/** The variable for a slot that a function passes on as it is. */
export function slotVariable(member: string, { variable, state }: Open, printer: TypePrinter): string {
  const { lowering } = printer;
  const stem = `${privateName(variable.name)}_${member.replace(/^_+|_+$/g, "")}`;
  const key = `slot ${variable.name} ${member}`;
  // The bound keeps pyright from objecting to a slot that a step overwrites, and so mentions only once.
  const write = (name: string, own: TypePrinter) => [
    `${name} = ${own.typing("TypeVar")}("${name}", bound=${lowering.imports.builtin("object", own.place)})`,
  ];
  // A function with PEP 695 parameters can have no old-style ones.
  const name = typeParameterList(state, printer)
    ? lowering.once(key, () => lowering.names.fresh(stem))
    : defineHelper(printer, { key, stem, write });
  lowering.names.display(name, () => openSlot(variable.name));
  return name;
}

export function typeParameterList({ definition }: OpenState, { lowering }: TypePrinter) {
  const syntax = lowering.module.source.syntaxOf(definition);
  return syntax.kind === "function" && syntax.typeParameters.length > 0 ? syntax.typeParameters : undefined;
}
