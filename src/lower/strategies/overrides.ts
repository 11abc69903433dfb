// A parameter `Class & P` or `T & P` is lowered to a protocol, which is no subtype of `Class`. An override that
// takes a wider type is valid all the same, so it is made to take that protocol too.
import { classAround, signatureUses } from "../../analyze/binders.ts";
import { operandsOf } from "../../analyze/conjunction.ts";
import { definitionOf } from "../../analyze/infer.ts";
import { acceptedBy, conjunctionOf } from "../../analyze/occurrences.ts";
import type { Use } from "../../analyze/uses.ts";
import { argumentsOf, viewAs } from "../../types/class.ts";
import { membersOf } from "../../types/members.ts";
import { isClass, isClosed, isForm, type Type } from "../../types/model.ts";
import { substitute } from "../../types/substitute.ts";
import { isSubtype } from "../../types/subtype.ts";
import { canAccept, spellAccepting } from "../accepting.ts";
import { bodyMentions, firstStatementOf, tellCheckers } from "../bodies.ts";
import { castTo } from "../helpers.ts";
import { inQuotes } from "../quotes.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const overrides: Strategy = {
  rewrite(lowering, uses) {
    for (const use of uses) {
      const isCandidate =
        use.parameter && lowering.survey.mayAdd(use.module.source.definedName(use.statement)!) && isClosed(use.type);
      if (!isCandidate || conjunctionOf(use.type, use.module)) continue;
      const speller = new Speller(lowering, use, use.expr, { quotes: ['"'] });
      const accepted = inheritedProtocol(use, speller);
      if (!accepted) continue;
      const { name } = use.parameter!;
      lowering.edits.wrap(use.expr, `${speller.typing("Union")}[`, `, ${inQuotes(accepted, [])}]`);
      if (lowering.module.isStub || !bodyMentions(use, name)) continue;
      const inBody = new Speller(lowering, firstStatementOf(use), use.expr);
      tellCheckers(inBody, lowering.layout.startOf(use.statement), [
        `${name} = ${castTo(inBody, inBody.inString(use.type), name)}`,
      ]);
    }
  },
};

/** The protocol that the overridden method takes here, if only that keeps this parameter from being wider. */
function inheritedProtocol(use: Use, speller: Speller): string | undefined {
  const { name, kind } = use.parameter!;
  if (
    name === "self" ||
    kind === "args" ||
    kind === "kwargs" ||
    isForm(use.type, "Any") ||
    isClass(use.type, "builtins.object")
  )
    return;
  for (const base of classAround(use)?.bases ?? []) {
    const member = membersOf(base).get(use.module.source.definedName(use.statement)!);
    const definition = member?.owner && definitionOf(member);
    const original = definition && signatureUses(definition).find(({ parameter }) => parameter?.name === name);
    const written = original && acceptedBy(original);
    if (!written) continue;
    const applied = (type: Type) => substitute(type, argumentsOf(viewAs(base, member.owner!)!));
    const nominal = [...written.variables, ...written.classes].map(applied);
    const isWider = operandsOf(written).some((operand) => isSubtype(applied(operand), use.type));
    if (isWider && nominal.every(isClosed) && canAccept(nominal))
      return spellAccepting(
        nominal,
        { ...written, variables: [], classes: nominal, protocols: written.protocols.map(applied) },
        speller,
      );
  }
  return undefined;
}
