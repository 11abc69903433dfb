// Spells a builder's type argument as a row.
import type { Builder, OpenRow } from "../analyze/builders.ts";
import { memberOf } from "../analyze/infer.ts";
import { approximated } from "../analyze/problem.ts";
import { describeHead, quoted } from "../types/describe.ts";
import { shapeKey } from "../types/equality.ts";
import { membersOf, type Member } from "../types/members.ts";
import { isForm, mapType, someType, type Type } from "../types/model.ts";
import { mapShape, typesOfShape, type Shape } from "../types/shape.ts";
import type { TypeVariable } from "../types/variable.ts";
import { defineClass } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";
import { defineHelper } from "./helpers.ts";
import { privateName } from "./names.ts";
import { inQuotes } from "./quotes.ts";
import { openSlot } from "./respell.ts";
import { rowIn, rowStandIn } from "./row-class.ts";
import { subscripted, type Speller } from "./speller.ts";
import { withDefaults } from "./structural.ts";

export interface Open {
  variable: TypeVariable;
  row: OpenRow;
}

/** The slots that `present` fills hold their members' types. The others are variables if the row is open, or absent. */
export function spellRow(builder: Builder, present: readonly Type[], speller: Speller, open?: Open): string {
  const { row, absentOf } = rowIn(builder, speller);
  if (speller.options.use) for (const protocol of present) warnOfLosses(protocol, builder, speller);
  const outer = speller.options.quotes ?? [];
  const { isStub } = speller.lowering.module;
  const inner = speller.derive({ variables: speller.options.variables, quotes: isStub ? outer : [...outer, '"'] });
  // Only checkers read a slot, and not all that it names exists at run time.
  const deferred = (text: string) =>
    isStub || /^(?:int|str|bytes|float|bool)$/.test(text) ? text : inQuotes(text, outer);
  const slots = [...builder.slots].map(([name, protocol]) => {
    const holder = [...present, ...(open?.row.required ?? [])].find((type) => membersOf(type).has(name));
    if (holder) {
      const own = inner.derive(inner.options);
      const text = spellSlot(memberOf([holder], name)!, holder, own);
      // pyrefly reads no string within a string.
      return outer.length > 0 && !own.isLate && !/["']/.test(text) ? text : deferred(text);
    }
    if (open) return slotVariable(name, open, speller);
    // With the member's type in it, a row that has the member is a subtype of one that lacks it.
    const member = memberOf([withDefaults(protocol)], name)!;
    return deferred(`${spellSlot(member, protocol, inner)} | ${absentOf(protocol)}`);
  });
  return subscripted(speller.applied({ name: row }), slots);
}

function warnOfLosses(protocol: Type, { protocols }: Builder, speller: Speller): void {
  for (const { name, shape, owner } of membersOf(protocol).values()) {
    if (typesOfShape(shape()).some((type) => someType(type, (part) => isForm(part, "Self")))) {
      const message = `in what this builder builds, the \`Self\` of \`${name}\` is only ${quoted(protocol)}; no wrong program gets through`;
      speller.warn(approximated(message, "`cast` the built value to the intersection"));
    }
    const rival = protocols.find((other) => {
      const member = other.cls.parameters.length === 0 && membersOf(other).get(name);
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
      speller.warn(approximated(message, "make the two declarations equal"));
    }
  }
}

function spellSlot({ name, shape: declared }: Member, holder: Type, speller: Speller): string {
  const shape = mapShape(declared(), (type) =>
    mapType(type, (part) => (isForm(part, "Self") ? withDefaults(holder) : undefined)),
  );
  if (shape.kind !== "method") return speller.spell(shape.type);
  const generalizer = new Generalizer();
  const general = mapShape(shape, (type) => generalizer.pin(type, shape.variables));
  const call: Shape = { ...general, qualifiers: shape.qualifiers.filter((qualifier) => qualifier === "async") };
  const title: Type = { kind: "metadata", text: `${describeHead(holder)}.${name}`, args: [] };
  const plan = {
    purpose: `callback ${shapeKey(call).replace(/»#\d+/g, "")}`,
    stem: `_${name.replace(/^_+|_+$/g, "")}_`,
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
      standIn: rowStandIn,
    },
    speller,
  );
  return speller.applied(
    defined,
    generalizer.holes.map(({ value }) => value),
  );
}

/** The variable for a slot that a function passes on as it is. */
export function slotVariable(member: string, { variable, row }: Open, speller: Speller): string {
  const { lowering } = speller;
  const stem = `${privateName(variable.name)}_${member.replace(/^_+|_+$/g, "")}`;
  const key = `slot ${variable.name} ${member}`;
  // The bound keeps pyright from objecting to a slot that a step overwrites, and so mentions only once.
  const write = (name: string, own: Speller) => [
    `${name} = ${own.typing("TypeVar")}("${name}", bound=${lowering.imports.builtin("object", own.place)})`,
  ];
  // A function with PEP 695 parameters can have no old-style ones.
  const name = typeParameterList(row, speller)
    ? lowering.once(key, () => lowering.names.fresh(stem))
    : defineHelper(speller, { key, stem, write });
  lowering.names.display(name, () => openSlot(variable.name));
  return name;
}

export function typeParameterList({ definition }: OpenRow, { lowering }: Speller) {
  const syntax = lowering.module.source.syntaxOf(definition);
  return syntax.kind === "function" && syntax.typeParameters.length > 0 ? syntax.typeParameters : undefined;
}
