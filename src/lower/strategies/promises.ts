// A method that is declared `-> T & P` is lowered to `-> T`, which any `-> T` would satisfy. So an override is asked
// for `P` by a statement, and a class that meets a protocol by a member; both are for checkers only.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { binderOf, classAround } from "../../analyze/binders.ts";
import { definitionOf } from "../../analyze/infer.ts";
import { chooseOverload } from "../../analyze/overloads.ts";
import type { Use } from "../../analyze/uses.ts";
import { membersOf } from "../../types/members.ts";
import { intersectionOf, isClosed, isForm } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { firstStatementOf, tellCheckers } from "../bodies.ts";
import { castTo, demandFor } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

export const promises: Strategy = {
  rewrite(lowering, uses) {
    for (const use of uses) {
      if (use.role !== "result" || !lowering.survey.mayAdd(use.module.source.definedName(use.statement)!)) continue;
      const own = additionOf(use);
      if (!lowering.module.isStub) checkOverride(lowering, use, own);
      if (own?.owner && isPlain(own) && chooseOverload(own)?.addition === own) declarePromise(lowering, own, use);
    }
  },
};

const isPlain = ({ target, isFactory, otherwise, added }: Addition): boolean =>
  target === "value" && !isFactory && otherwise.length === 0 && added.some(isClosed);

function checkOverride(lowering: Lowering, result: Use, own: Addition | undefined): void {
  const name = result.module.source.definedName(result.statement)!;
  const declared = own ? intersectionOf(own.added) : result.type;
  for (const base of isForm(declared, "Self") ? [] : (classAround(result)?.bases ?? [])) {
    const member = membersOf(base).get(name);
    const definition = member && definitionOf(member);
    const choice = definition && chooseOverload(definition);
    const promised =
      choice && !choice.isAmbiguous && isPlain(choice.addition) ? choice.addition.added.filter(isClosed) : [];
    const lacking = promised.filter((type) => isSubtype(declared, type) === false);
    if (lacking.length === 0) continue;
    const speller = new Speller(lowering, firstStatementOf(result), result.expr);
    const demand = demandFor(speller, intersectionOf(lacking));
    tellCheckers(speller, lowering.layout.startOf(result.statement), [
      demand(castTo(speller, speller.inString(declared), "...")),
    ]);
  }
}

/** Not for a library, nor for a class's variable: a class could then fit and yet lack the member. */
function declarePromise(lowering: Lowering, addition: Addition, result: Use): void {
  const isDemanded = (other: Addition) =>
    other.owner!.isProtocol &&
    isPlain(other) &&
    other.subject.kind === "variable" &&
    binderOf(other.subject.variable, other) === other.statement;
  if (lowering.settings.library || !lowering.survey.methodsNamed(addition.name).some(isDemanded)) return;
  const speller = new Speller(lowering, addition.owner!.binding, result.expr).insideClass(
    addition.owner!.body!.candidates,
  );
  const type = intersectionOf(addition.added.filter(isClosed));
  const { statement } = addition.owner!.binding;
  // With `...` for a body, it would be abstract in a protocol.
  const body = lowering.module.isStub ? "..." : `return ${castTo(speller, speller.inString(type), "...")}`;
  const spot = { block: statement, index: statement.body!.length };
  const lines = lowering.definitions.forCheckers(spot, [
    `def _what_${addition.name}_adds(self) -> ${speller.forward(type)}: ${body}`,
  ]);
  lowering.layout.add(spot, { lines, origin: result.expr.start });
}
