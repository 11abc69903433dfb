// Intersections with a class. Where a value is both put in and taken out, the type is the union of a subclass of
// all operands and the project's own classes that fit.
import { classAround } from "../../analyze/binders.ts";
import { concreteOperands, type Conjunction } from "../../analyze/conjunction.ts";
import { approximated } from "../../analyze/problem.ts";
import { viewAs, type ClassDef } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import { form, instance, type Instance, type Type } from "../../types/model.ts";
import { asArgument, bindArguments, substitute } from "../../types/substitute.ts";
import { findMember, isSubtype } from "../../types/subtype.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { generalKey, withParameters } from "../generalize.ts";
import { spellAccepting, spellBoth, standInFor } from "../nominal.ts";
import { outermostPlace, spotBefore } from "../placement.ts";
import type { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { pinned } from "../structural.ts";
import { declareVariables } from "../type-parameters.ts";

export const classes: Strategy = {
  spell(conjunction, { stance, isTop }, speller) {
    if (conjunction.classes.length === 0) return undefined;
    if (stance === "value") return spellBoth(conjunction, speller);
    const [only, ...others] =
      stance === "accept" ? conjunction.classes.filter((type) => !(isTop && isReceiver(type, speller))) : [];
    if (only && others.length === 0) return spellAccepting(only, conjunction, speller);
    if (stance === "accept" && !only) return spellAccepting(conjunction.classes[0]!, conjunction, speller);
    return spellUnion(conjunction, stance !== "held" || conjunction.classes.length > 1, speller);
  },
};

/** In `self: Mixin & Base`, a method of `Mixin` knows that it has a `Mixin`. */
function isReceiver(type: Type, { options: { use } }: Speller): boolean {
  const syntax = use?.module.source.syntaxOf(use.statement);
  const isFirst =
    syntax?.kind === "function" && syntax.parameters[0] === use!.parameter && use!.parameter?.name === "self";
  return isFirst && type.kind === "instance" && classAround(use!)?.isSubclassOf(type.cls) === true;
}

function spellUnion(conjunction: Conjunction, takesOutsideValues: boolean, speller: Speller): string {
  const { lowering, place } = speller;
  const operands = concreteOperands(conjunction);
  const title = `\`${describeOperands(operands)}\``;
  const plan = pinned(conjunction, [], speller);
  const scopes = place.module.scopeAround(place.statement).chain;
  const isNameable = ({ cls }: Instance) =>
    cls.enclosingFunction
      ? scopes.includes(cls.enclosingFunction)
      : cls.module === place.module || lowering.imports.pathTo(cls.module) !== undefined;
  const all = fittingSubclasses(plan.operands, speller);
  const [fitting, hidden] = [all.filter(isNameable), all.find((type) => !isNameable(type))];
  const isAlias = speller.options.use?.role.endsWith("alias");
  if (takesOutsideValues && (lowering.settings.library || (hidden && !isAlias))) {
    const refused = lowering.settings.library
      ? "a class defined outside this project"
      : `\`${hidden!.cls.name}\`, which cannot be named from here,`;
    const message = `${title} is written as a union of the classes known to fit, so ${refused} is refused even if it fits`;
    speller.warn(approximated(message, `\`cast\` such a value to ${title}`));
  }
  if (fitting.length === 0) return spellBoth(conjunction, speller);

  const outer = speller.derive({}, outermostPlace(place, [...operands, ...fitting]));
  const spot = spotBefore(outer.place);
  const variables = plan.holes.map(({ variable }) => variable);
  const write = (name: string) => {
    lowering.names.display(name, (args) => withParameters(describeOperands(plan.operands), args));
    const { names } = declareVariables(outer, variables);
    const own = outer.derive({ variables: names });
    const both = own.inString(form("Intersection", plan.operands), { stance: "value", isTop: false });
    const union = `${name} = ${own.typing("Union")}[${[both, ...fitting.map((type) => own.inString(type))].join(", ")}]`;
    const comment = `# ${withParameters(describeOperands(plan.operands), [...names.values()])}, and the classes that fit it`;
    return [comment, ...lowering.definitions.forCheckers(spot, [union], () => standInFor(operands)(name, [], outer))];
  };
  const key = `union ${generalKey(plan.keyed!, plan.holes)}`;
  return speller.applied(
    lowering.definitions.define({ key, stem: "_Anon_", spot, origin: speller.origin.start, write }),
    plan.holes.map(({ value }) => value),
  );
}

/** The topmost subclasses that are every operand, as far as their declarations show. */
function fittingSubclasses(operands: readonly Type[], { lowering }: Speller): Instance[] {
  const [first] = operands;
  if (first?.kind !== "instance") return [];
  const candidates = [first.cls, ...lowering.survey.subclassesOf(first.cls, lowering.module)].map((cls) =>
    solved(cls, operands),
  );
  const fits = (type: Instance) =>
    operands.every((operand) => {
      const verdict = isSubtype(type, operand);
      const isNominal = operand.kind === "instance" && !operand.cls.isProtocol;
      return isNominal
        ? type.cls.isSubclassOf(operand.cls) && verdict !== false
        : verdict === true || (verdict === undefined && type.cls !== first.cls && hasAllMembers(type, operand));
    });
  const fitting = candidates.filter(fits);
  const topmost = fitting.filter(
    ({ cls }) => !fitting.some((other) => other.cls !== cls && cls.isSubclassOf(other.cls)),
  );
  return topmost.sort((a, b) => (a.cls.qualifiedName < b.cls.qualifiedName ? -1 : 1));
}

const hasAllMembers = (type: Instance, protocol: Type): boolean =>
  [...membersOf(protocol).keys()].every((name) => findMember(type, name));

/** A generic subclass with the arguments that the operands give it. */
function solved(cls: ClassDef, operands: readonly Type[]): Instance {
  const own = instance(cls, cls.parameters.map(asArgument));
  const solution = new Map<TypeVariable, Type>(bindArguments(cls.parameters, []));
  const match = (pattern: Type, actual: Type | undefined): void => {
    if (pattern.kind === "variable" && actual) solution.set(pattern.variable, actual);
    else pattern.args.forEach((part, index) => match(part, actual?.args[index]));
  };
  for (const operand of operands)
    match((operand.kind === "instance" && viewAs(own, operand.cls)) || instance(cls), operand);
  return substitute(own, solution) as Instance;
}
