// Demands the added operands of each value that an adding function returns, of each override of it, and of the
// value of a local `x: T & P`.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { classAround, signatureUses } from "../../analyze/binders.ts";
import { calleeOf, visibleAddition } from "../../analyze/callees.ts";
import { definitionOf } from "../../analyze/infer.ts";
import { approximated } from "../../analyze/problem.ts";
import { covers, provenIn } from "../../analyze/proofs.ts";
import { usesIn, type Use } from "../../analyze/uses.ts";
import type { Place } from "../../resolve/module.ts";
import { ungrouped } from "../../syntax/ast.ts";
import { describeOperands } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import { intersectionOf, isClosed, isForm, unionOf, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";

import { firstStatementOf, returnsOf, tellCheckers, type Valued } from "../bodies.ts";
import { builtinType, castTo, demandFor, passThrough } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { layersOf, testsFor } from "../narrowing.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";

import { addedBy, isNarrowedOnTheSpot, wholeConjunction } from "./results.ts";

export const returns: Strategy = {
  rewrite(lowering, uses) {
    for (const use of lowering.module.isStub ? [] : uses) {
      if (use.role === "variable" && isNarrowedOnTheSpot(use)) checkVariable(lowering, use);
      if (use.role !== "result") continue;
      const addition = additionOf(use);
      if (lowering.survey.mayAdd(use.module.source.definedName(use.statement)!)) checkOverride(lowering, use, addition);
      if (addition && addition.target !== "guard")
        for (const returned of returnsOf(use)) checkReturn(lowering, addition, returned);
    }
  },
};

function checkReturn(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  if (provenIn(place, lowering.survey).length > 0) return;
  const syntax = addition.module.source.syntaxOf(addition.statement);
  const isDeferred = addition.isFactory || (addition.isAwaited && syntax.kind === "function" && !syntax.isAsync);
  if (isDeferred) return warnIfUnchecked(lowering, addition, { value, ...place });
  const speller = new Speller(lowering, place, value);
  const demanded = layersOf(addition.added).map((layer) =>
    addition.target === "class" ? builtinType(speller, "type", layer) : unionOf([layer, ...addition.otherwise]),
  );
  passThrough(
    speller,
    value,
    demanded.map((type) => demandFor(speller, type)),
  );
}

/** A returned decorator or awaitable cannot be asked for the members, so its own declaration must promise them. */
function warnIfUnchecked(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  const inner = ungrouped(value);
  const callee = calleeOf(inner.kind === "call" ? inner.callee : inner, place, lowering.survey);
  const heads = (types: readonly Type[]) => types.map((type) => (isClosed(type) ? type : { ...type, args: [] }));
  const isPromised = callee?.isCertain && covers(heads(callee.additions[0]!.added), heads(addition.added));
  if (isPromised || usesIn(place).some((use) => use.call === inner)) return;
  const added = `\`${describeOperands(addition.added)}\``;
  const message = `nothing checks that what is returned here adds ${added}, so a wrong one could get through`;
  lowering.warn(value, approximated(message, `return a function whose own result is declared with ${added}`));
}

/** Callers of the inherited method count on what it adds, so a checker is made to ask the override for that. */
function checkOverride(lowering: Lowering, result: Use, own: Addition | undefined): void {
  const name = result.module.source.definedName(result.statement)!;
  const inherited = (classAround(result)?.bases ?? []).flatMap((base) => {
    const member = membersOf(base).get(name);
    const definition = member && definitionOf(member);
    return (definition && visibleAddition(definition)) ?? [];
  });
  const declared = own ? intersectionOf(own.added) : signatureUses(result).at(-1)!.type;
  for (const { target, isFactory, added, otherwise } of inherited) {
    const lacking = added.filter((type) => isClosed(type) && isSubtype(declared, type) === false);
    if (target !== "value" || isFactory || otherwise.length > 0 || lacking.length === 0 || isForm(declared, "Self"))
      continue;
    const speller = new Speller(lowering, firstStatementOf(result), result.expr);
    const demand = demandFor(speller, intersectionOf(lacking));
    tellCheckers(speller, lowering.layout.startOf(result.statement), [
      demand(castTo(speller, speller.inString(declared), "...")),
    ]);
  }
}

function checkVariable(lowering: Lowering, use: Use): void {
  const { module, statement }: Place = use;
  const syntax = module.source.syntaxOf(statement);
  const added = addedBy(use);
  if (syntax.kind !== "assignment" || !syntax.value || added.length === 0) return;
  const speller = new Speller(lowering, use, use.expr);
  const name = module.source.slice(syntax.targets[0]!);
  passThrough(
    speller,
    syntax.value,
    layersOf(added).map((layer) => demandFor(speller, layer)),
  );
  const tests = testsFor(speller, added, wholeConjunction(use)!.variables.slice(0, 1));
  tellCheckers(speller, { block: statement.parent!, index: statement.index + 1 }, [
    `assert ${tests.map((test) => test(name)).join(" and ")}`,
  ]);
  if (module.scopeAround(statement).bindingsOf(name).length > 1)
    lowering.warn(
      use.expr,
      approximated(
        `\`${name}\` is assigned again, and only its first value is known to be \`${describeOperands(added)}\`; a wrong one could get through`,
        "use a new variable for each value",
      ),
    );
}
