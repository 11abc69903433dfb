// Where a value is both put in and taken out, an intersection with a class is a union: of the subclass of all its
// operands, the same for each narrower intersection in the project, and the classes that are known to fit.
import { concreteOperands, type Conjunction } from "../analyze/conjunction.ts";
import { fittingSubclasses } from "../analyze/fitting.ts";
import { approximated } from "../analyze/problem.ts";
import { describeOperands } from "../types/describe.ts";
import { areEqual } from "../types/equality.ts";
import { form, intersectionOf, isClosed, partsOf, type Type } from "../types/model.ts";
import { isSubtype } from "../types/subtype.ts";
import { generalKey, withParameters } from "./generalize.ts";
import { spellBoth, standInFor } from "./nominal.ts";
import { outermostPlace, spotBefore } from "./placement.ts";
import type { Speller } from "./speller.ts";
import type { Position } from "./strategy.ts";
import { pinned } from "./structural.ts";
import { declareVariables } from "./type-parameters.ts";

const ONE_CLASS: Position = { stance: "value", isTop: false };

/** `isClosedToOthers` says that no conversion lets in a value of another class. */
export function spellUnion(conjunction: Conjunction, isClosedToOthers: boolean, speller: Speller): string {
  const { lowering, place } = speller;
  const operands = concreteOperands(conjunction);
  const plan = pinned(conjunction, [], speller);
  const subclasses = fittingSubclasses(
    plan.operands,
    generalKey(plan.operands, plan.holes),
    lowering.survey,
    lowering.module,
  );
  const hidden = subclasses.find((type) => !isNameable(type, speller));
  if (isClosedToOthers) warnOfRefusals(operands, hidden, speller);
  const members = [...narrowerThan(operands, speller), ...subclasses].filter((type) => isNameable(type, speller));
  if (members.length === 0) return spellBoth(conjunction, speller);

  const outer = speller.derive({}, outermostPlace(place, [...operands, ...members]));
  const spot = spotBefore(outer.place);
  // pyright allows no alias in a function.
  if (spot.block.kind !== "module") {
    const items = [intersectionOf(operands), ...members.filter(isClosed)].map((type) => speller.spell(type, ONE_CLASS));
    return `${speller.typing("Union")}[${items.join(", ")}]`;
  }
  const description = describeOperands(plan.operands);
  const write = (name: string) => {
    lowering.names.display(name, (args) => withParameters(description, args));
    const { names } = declareVariables(
      outer,
      plan.holes.map(({ variable }) => variable),
    );
    const own = outer.derive({ variables: names });
    const items = [form("Intersection", plan.operands), ...members].map((type) => own.inString(type, ONE_CLASS));
    return [
      `# ${withParameters(description, [...names.values()])}, and the classes that fit it`,
      ...lowering.definitions.forCheckers(spot, [`${name} = ${own.typing("Union")}[${items.join(", ")}]`], () =>
        standInFor(operands)(name, [], outer),
      ),
    ];
  };
  const key = `union ${generalKey(plan.keyed!, plan.holes)}`;
  const defined = lowering.definitions.define({ key, stem: "_Anon_", spot, origin: speller.origin.start, write });
  return speller.applied(
    defined,
    plan.holes.map(({ value }) => value),
  );
}

function narrowerThan(operands: readonly Type[], { lowering }: Speller): Type[] {
  const own = intersectionOf(operands);
  const others = lowering.survey.sharing.nominal.map((conjunction) => intersectionOf(concreteOperands(conjunction)));
  return others.filter(
    (other) =>
      operands.every((operand) => other.args.some((part) => isSubtype(part, operand))) && !areEqual(other, own),
  );
}

function isNameable(type: Type, { lowering, place }: Speller): boolean {
  const scopes = place.module.scopeAround(place.statement).chain;
  return partsOf(type).every((part) => {
    if (part.kind !== "instance") return true;
    const { enclosingFunction, module } = part.cls;
    return enclosingFunction
      ? scopes.includes(enclosingFunction)
      : module === place.module || lowering.imports.pathTo(module) !== undefined;
  });
}

function warnOfRefusals(operands: readonly Type[], hidden: Type | undefined, speller: Speller): void {
  const { library } = speller.lowering.settings;
  const isAlias = speller.options.use?.role.endsWith("alias");
  if (!library && (!hidden || isAlias)) return;
  const title = `\`${describeOperands(operands)}\``;
  const refused = library
    ? "a class defined outside this project"
    : `\`${describeOperands([hidden!])}\`, which cannot be named from here,`;
  const message = `${title} is written as a union of the classes known to fit, so ${refused} is refused even if it fits`;
  speller.warn(approximated(message, `\`cast\` such a value to ${title}`));
}
