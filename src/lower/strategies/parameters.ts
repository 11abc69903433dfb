// `x: T & P` where the bound of `T` must stay: the parameter takes a protocol whose `__class__` is `type[T]`,
// and the body is told that `x` is a `T` and a `P`.
import { beyondBound } from "../../analyze/bounds.ts";
import { openRowOf } from "../../analyze/builders.ts";
import type { Conjunction } from "../../analyze/conjunction.ts";
import { conjunctionOf, hasVariable } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Use } from "../../analyze/uses.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import { isClosed } from "../../types/model.ts";
import { bodyMentions, firstStatementOf, handOvers, tellCheckers } from "../bodies.ts";
import { castTo, passingThrough, passThrough, retypeHelper } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { testsFor } from "../narrowing.ts";
import { spellAccepting } from "../nominal.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { withDefaults } from "../structural.ts";

const isAcceptable = ({ variables, classes, isGradual }: Conjunction): boolean =>
  variables.length === 1 && classes.length === 0 && !isGradual;

export const parameters: Strategy = {
  spell(conjunction, { stance }, speller) {
    if (stance !== "accept" || !isAcceptable(conjunction)) return undefined;
    const { use } = speller.options;
    const subject = conjunction.variables[0]!;
    const isNarrowed = use?.parameter && use.parameter.kind !== "args" && conjunctionOf(use.type, use.module);
    if (use?.parameter && !isNarrowed && bodyMentions(use, use.parameter.name))
      speller.warn(
        approximated(
          `callers are checked exactly, but in the body these values are only \`${describeOperands(conjunction.protocols)}\`, not \`${describe(subject)}\``,
          `give every parameter that mentions \`${describe(subject)}\` the same protocols, or use a second type variable`,
        ),
      );
    return spellAccepting([subject], conjunction, speller);
  },

  rewrite(lowering, uses) {
    for (const use of lowering.module.isStub ? [] : uses) {
      const { parameter } = use;
      const conjunction =
        parameter && parameter.kind !== "args" && parameter.kind !== "kwargs" && conjunctionOf(use.type, use.module);
      if (!conjunction || !hasVariable(conjunction) || !isAcceptable(conjunction) || !bodyMentions(use, parameter.name))
        continue;
      const subject = conjunction.variables[0]!;
      const isRow = subject.kind === "variable" && openRowOf(subject.variable, use, lowering.survey.builders);
      if (isRow || beyondBound(conjunction.protocols, subject, use).length === 0) continue;
      if (conjunction.protocols.every(isClosed)) retype(lowering, use, conjunction);
      else convertMentions(lowering, use, conjunction);
    }
  },
};

function retype(lowering: Lowering, use: Use, { variables, protocols }: Conjunction): void {
  const { name } = use.parameter!;
  const speller = new Speller(lowering, firstStatementOf(use), use.expr);
  const [before, after] = passingThrough(speller, testsFor(speller, protocols, variables));
  const narrowed = before + castTo(speller, speller.inString(variables[0]!), name) + after;
  tellCheckers(speller, lowering.layout.startOf(use.statement), [
    `assert ${retypeHelper(speller)}(${name}, ${narrowed})`,
  ]);
}

/** mypy has no type for a `T` that is a generic protocol too, so the parameter becomes a `T` where it is handed on. */
function convertMentions(lowering: Lowering, use: Use, { variables, protocols }: Conjunction): void {
  const unapplied = protocols.map((type) => (isClosed(type) ? type : withDefaults({ ...type, args: [] })));
  for (const { value, isArgument, ...place } of handOvers(use, use.parameter!.name)) {
    const speller = new Speller(lowering, place, value);
    lowering.edits.wrap(value, `${speller.typing("cast")}(${speller.inString(variables[0]!)}, `, ")");
    // A function may want it as the protocol.
    if (isArgument) passThrough(speller, value, testsFor(speller, unapplied, variables));
  }
}
