// Demands the added operands of each value that an adding function returns, and of the value of a local `x: T & P`.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { calleeOf } from "../../analyze/callees.ts";
import { inferOperands } from "../../analyze/infer.ts";
import { approximated } from "../../analyze/problem.ts";
import { covers, provenIn } from "../../analyze/proofs.ts";
import { usesIn, type Use } from "../../analyze/uses.ts";
import type { Place } from "../../resolve/module.ts";
import { ungrouped } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { isClosed, isForm, unionOf, type Type } from "../../types/model.ts";
import { isExcused } from "../bodies.ts";
import { sameHelper } from "../helpers.ts";

import { returnsOf, tellCheckers, type Valued } from "../bodies.ts";
import { builtinType, demandFor, passThrough } from "../helpers.ts";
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
      if (addition?.target === "value" || addition?.target === "class")
        for (const returned of returnsOf(use)) checkReturn(lowering, addition, returned);
    }
  },
};

function checkReturn(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  if (provenIn(place, lowering.survey).length > 0) return restoreFunction(lowering, addition, { value, ...place });
  const syntax = addition.module.source.syntaxOf(addition.statement);
  const isDeferred = addition.isFactory || (addition.isAwaited && syntax.kind === "function" && !syntax.isAsync);
  if (isDeferred) return warnIfUnchecked(lowering, addition, { value, ...place });
  const speller = new Speller(lowering, place, value);
  if (isExcused(place) && value.kind !== "tuple") return lowering.edits.wrap(value, `${sameHelper(speller)}(`, ")");
  const demanded = layersOf(addition.added).map((layer) =>
    addition.target === "class" ? builtinType(speller, "type", layer) : unionOf([layer, ...addition.otherwise]),
  );
  passThrough(
    speller,
    value,
    demanded.map((type) => demandFor(speller, type)),
  );
}

/** When pyright narrows a variable that stands for a function, it forgets the variable. */
function restoreFunction(lowering: Lowering, { subject }: Addition, { value, ...place }: Valued): void {
  const bound = subject.kind === "variable" ? subject.variable.limits.bound : undefined;
  if (
    !bound ||
    !isForm(expand(bound), "Callable") ||
    value.kind !== "name" ||
    !covers(inferOperands(value, place), [subject])
  )
    return;
  const speller = new Speller(lowering, place, value);
  lowering.edits.wrap(value, `${speller.typing("cast")}(${speller.inString(subject)}, ${sameHelper(speller)}(`, "))");
}

/** A returned decorator or awaitable cannot be asked for the members, so its own declaration must promise them. */
function warnIfUnchecked(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  const inner = ungrouped(value);
  const callee = calleeOf(
    inner.kind === "call" ? inner.callee : inner,
    place,
    lowering.survey,
    inner.kind === "call" ? inner : {},
  );
  const heads = (types: readonly Type[]) => types.map((type) => (isClosed(type) ? type : { ...type, args: [] }));
  const isPromised = callee?.isCertain && covers(heads(callee.additions[0]!.added), heads(addition.added));
  if (
    isPromised ||
    usesIn(place).some(({ call }) => call === inner || (inner.kind === "lambda" && call === inner.items.at(-1)))
  )
    return;
  const added = `\`${describeOperands(addition.added)}\``;
  const message = `nothing checks that what is returned here adds ${added}, so a wrong one could get through`;
  lowering.warn(value, approximated(message, `return a function whose own result is declared with ${added}`));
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
