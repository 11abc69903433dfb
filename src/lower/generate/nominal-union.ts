// Where a value is both put in and taken out, an intersection with a class is a union: of the subclass of all its
// operands, the same for each narrower intersection in the project, and the classes that are known to fit.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { isReplacedByDecorator } from "../../analyze/project/subclass-links.ts";
import { searchFor } from "../../analyze/search/name-search.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import { keyOfConjunction } from "../../analyze/signatures/occurrences.ts";
import { matchingSubclasses } from "../../analyze/values/matching-subclasses.ts";
import { memoized } from "../../memo.ts";
import type { ClassDef } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { form, hasNoTypeVariables, intersectionOf, isForm, someType, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { isNameable } from "../print/references.ts";
import type { Position } from "../print/strategy.ts";
import { declareVariables } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { outermostPlace, pointBefore } from "../text/placement.ts";
import { classStem } from "./class-names.ts";
import { generalKey, withParameters } from "./generalize.ts";
import { printSubclass } from "./nominal.ts";
import { withStandIn } from "./stand-in.ts";
import { pinned } from "./structural.ts";

const ONE_CLASS: Position = { context: "singleClass", isTop: false };

/** `isClosedToOthers` says that no conversion lets in a value of another class. */
export function printUnion(conjunction: Conjunction, isClosedToOthers: boolean, printer: TypePrinter): string {
  const { lowering, place } = printer;
  const operands = concreteOperands(conjunction);
  const plan = pinned(conjunction, [], printer);
  const { sharing, links } = lowering.project;
  const home = sharing.homeOf(conjunction, place.module);
  const canBeMember = (type: Type) =>
    isNameable(type, printer, home) && !(type.kind === "instance" && isReplacedByDecorator(type.cls));
  const subclasses = matchingSubclasses(plan.operands, lowering.project, lowering.module);
  // The class itself fits only by members of type `Any`, and mypy would reduce the union to it.
  const isVague = subclasses.some(({ cls }) => operands[0]!.kind === "instance" && operands[0]!.cls === cls);
  if (!isClosedToOthers && (isVague || operands.some(takesOwnClass))) return printSubclass(conjunction, printer);
  const hidden = subclasses.find((type) => !canBeMember(type) && !links.has(type.cls, conjunction));
  if (isClosedToOthers) warnOfRefusals(operands, hidden, printer);
  const narrower = narrowerThan(conjunction, printer).filter((other) =>
    canBeMember(intersectionOf(concreteOperands(other))),
  );
  const checkersOnly = printer.derive({ isForCheckers: true });
  const reordered = [conjunction, ...narrower].flatMap((one) =>
    links.ordersOf(one).flatMap((order): Type[] => {
      const text = printSubclass(one, checkersOnly, order);
      return text === printSubclass(one, checkersOnly) ? [] : [{ kind: "metadata", text, args: [] }];
    }),
  );
  const members = [
    ...narrower.map((other) => intersectionOf(concreteOperands(other))),
    ...reordered,
    ...subclasses.filter(canBeMember),
  ];
  if (members.length === 0) return printSubclass(conjunction, printer);

  const outer = printer.derive({}, outermostPlace(place, [...operands, ...members]));
  const point = pointBefore(outer.place);
  // pyright allows no alias in a function.
  if (point.block.kind !== "module") {
    const items = [intersectionOf(operands), ...members.filter(hasNoTypeVariables)].map((type) =>
      printer.print(type, ONE_CLASS),
    );
    return `${printer.typing("Union")}[${items.join(", ")}]`;
  }
  const description = describeOperands(plan.operands);
  const write = (name: string) => {
    lowering.names.display(name, (args) => withParameters(description, args));
    const { names } = declareVariables(
      outer,
      plan.holes.map(({ variable }) => variable),
    );
    const own = outer.derive({ variables: names, isForCheckers: true });
    const items = [form("Intersection", plan.operands), ...members].map((type) => own.inString(type, ONE_CLASS));
    return [
      `# ${withParameters(description, [...names.values()])}, and the classes that fit it`,
      ...lowering.definitions.forCheckers(point, [`${name} = ${own.typing("Union")}[${items.join(", ")}]`]),
    ];
  };
  const key = `union ${generalKey(plan.keyed!, plan.holes)}`;
  const stem = classStem("_Anon_", "_Fitting_", plan.operands, printer);
  const defined = lowering.definitions.define({ key, stem, point, origin: printer.origin.start, write });
  return printer.applied(
    withStandIn(defined, operands, printer),
    plan.holes.map(({ value }) => value),
  );
}

/** With a method like `__add__(self, other: Self)`, no member of a union would take the union. */
const takesOwnClass = (type: Type): boolean => type.kind === "instance" && type.cls.inherits(hasSelfParameter);

const SELF = searchFor("Self");

const hasSelfParameter = memoized(({ module, binding }: ClassDef): boolean =>
  SELF.statementsIn(module.source)
    .filter((statement) => statement.kind === "def" && module.scopeAround(statement).owner === binding.statement)
    .flatMap((statement) => signatureSites({ module, statement }))
    .some(
      ({ parameter, type }) =>
        parameter && !["self", "cls"].includes(parameter.name) && someType(type, (part) => isForm(part, "Self")),
    ),
);

function narrowerThan(conjunction: Conjunction, { lowering }: TypePrinter): Conjunction[] {
  const isNarrower = (other: Conjunction) =>
    concreteOperands(conjunction).every((operand) => concreteOperands(other).some((part) => isSubtype(part, operand)));
  return lowering.project.sharing.nominal.filter(
    (other) => isNarrower(other) && keyOfConjunction(other) !== keyOfConjunction(conjunction),
  );
}

function warnOfRefusals(operands: readonly Type[], hidden: Type | undefined, printer: TypePrinter): void {
  const { library } = printer.lowering.settings;
  const isAlias = printer.options.site?.role.endsWith("alias");
  if (!library && (!hidden || isAlias)) return;
  const title = `\`${describeOperands(operands)}\``;
  const refusal = library
    ? `checkers refuse a class from outside this project as this ${title}, even if it fits`
    : `checkers refuse \`${describeOperands([hidden!])}\` as this ${title} although it fits, because it is not visible from here`;
  const message = `${refusal}; no wrong program gets through`;
  printer.warn(approximated(message, `\`cast\` such a value to ${title}`));
}
