// Demands the added operands of each value that an adding function returns, of each override of it, and of the
// value of a local `x: T & P`.
import { additionOf, type Addition } from "../../analyze/additions.ts";
import { classAround, signatureUses } from "../../analyze/binders.ts";
import { calleeOf, visibleAddition } from "../../analyze/callees.ts";
import { definitionOf } from "../../analyze/infer.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Use } from "../../analyze/uses.ts";
import type { Place } from "../../resolve/module.ts";
import { ungrouped } from "../../syntax/ast.ts";
import { describeOperands } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { membersOf } from "../../types/members.ts";
import { intersectionOf, isClassObject, isForm, type Type } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { usesIn } from "../../analyze/uses.ts";
import { firstStatementOf, returnsOf, tellCheckers, type Valued } from "../bodies.ts";
import { builtinType, castTo, demandFor, passThrough } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { testsOnVariable } from "../narrowing.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { isClosed, layersOf } from "../witness.ts";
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

const covers = (have: readonly Type[], wanted: readonly Type[]): boolean =>
  wanted.every((type) => have.some((own) => areEqual(own, type) || (isClosed(type) && isSubtype(own, type))));

/** In `return cast(T & P, x)` there is nothing to narrow and nothing to check. */
export function isCheckedByItsCast(cast: Use): boolean {
  const { module, statement } = cast;
  const syntax = module.source.syntaxOf(statement);
  const addition =
    statement.kind === "return" && additionOf({ module, statement: module.scopeAround(statement).owner });
  const isWholeValue =
    syntax.kind === "plain" && syntax.items[0] !== undefined && ungrouped(syntax.items[0]) === cast.call;
  if (!addition || !isWholeValue || !isNarrowedOnTheSpot(cast)) return false;
  return covers(
    addedBy(cast).map((type) => (addition.target === "class" && isClassObject(type) ? type.args[0]! : type)),
    addition.added,
  );
}

function checkReturn(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  if (usesIn(place).some((use) => use.call && isCheckedByItsCast(use))) return;
  const speller = new Speller(lowering, place, value);
  const inner = ungrouped(value);
  const callee = calleeOf(inner.kind === "call" ? inner.callee : inner, place, lowering.survey);
  if (!addition.isFactory) {
    // mypy cannot follow a class through another adding function; that call has its own warning.
    if (addition.target === "class" && callee) return;
    const demanded = layersOf(addition).map((layer) =>
      addition.target === "class" ? builtinType(speller, "type", layer) : layer,
    );
    return passThrough(
      speller,
      value,
      demanded.map((type) => demandFor(speller, type)),
    );
  }
  const isCast = usesIn(place).some((use) => use.call === inner);
  const sameHeads = (types: readonly Type[]) => types.map((type) => (isClosed(type) ? type : { ...type, args: [] }));
  if (isCast || (callee?.isCertain && covers(sameHeads(callee.additions[0]!.added), sameHeads(addition.added)))) return;
  const added = `\`${describeOperands(addition.added)}\``;
  lowering.warn(
    value,
    approximated(
      `nothing checks that this decorator adds ${added}, so a wrong one could get through`,
      `return a function whose own result is declared with ${added}`,
    ),
  );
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
    layersOf({ added, otherwise: [] }).map((layer) => demandFor(speller, layer)),
  );
  const tests = testsOnVariable(speller, wholeConjunction(use)!.variables.slice(0, 1), added);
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
