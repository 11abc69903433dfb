// A checker's own type for a narrowed value is not the generated class, so a list that it infers from such values is
// no `list[A & B]`. Where no declared type awaits the value, it is given the class, if the module has a use for that.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { mayBeNarrowed } from "../../../analyze/inference/class-tests.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { hasSeveralOperands } from "../../../analyze/meaning/conjunction.ts";
import { searchFor } from "../../../analyze/search/name-search.ts";
import { conjunctionsIn, splitByVariance } from "../../../analyze/signatures/contents.ts";
import { conjunctionOf, keyOfConjunction } from "../../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { invocationsIn } from "../../../analyze/values/invocations.ts";
import { isHandedOn, testedIn, testsBefore, usesOf, type Use } from "../../../analyze/values/tested-names.ts";
import type { Place } from "../../../resolve/module.ts";
import { hasNoTypeVariables, intersectionOf, type Type } from "../../../types/model.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { conversion } from "../checks.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

const CLASS_TESTS = searchFor("isinstance", "case");

/** A value, with all that it is. An operand is undefined if it is not evident. */
type Narrowed = Use & { operands: (Type | undefined)[] };

export const containedValues: HintPass = (lowering, sites) => {
  const { module, project } = lowering;
  const contained = new Set(module.isStub ? [] : sites.flatMap(containedIn));
  if (contained.size === 0) return;
  const adding = project.addingNames.statementsIn(module).map((statement) => ({ module, statement }));
  const testing = CLASS_TESTS.statementsIn(module.source).map((statement) => ({ module, statement }));
  const values = [...testedValuesIn([...testing, ...adding]), ...adding.flatMap((place) => resultsIn(place, lowering))];
  for (const { value, operands, ...place } of values) {
    const type = operands.every((operand) => operand !== undefined) ? intersectionOf(operands) : undefined;
    const conjunction = type && hasNoTypeVariables(type) && conjunctionOf(type, module);
    if (!conjunction || !contained.has(keyOfConjunction(conjunction))) continue;
    const expected = expectedTypeOf(value, place);
    if (expected && isSolved(expected)) continue;
    const hint = new HintSite(lowering, place, value, "destination");
    if (isNameable(type, hint.printer)) hint.apply(conversion(hint.printer, type, type));
  }
};

/** The keys of the intersections that stand where no subtype will do. */
const containedIn = ({ type, module }: TypeSite): string[] =>
  splitByVariance(type, module)
    .others.flatMap((part) => conjunctionsIn(part, module))
    .filter(hasSeveralOperands)
    .map(keyOfConjunction);

function testedValuesIn(places: readonly Place[]): Narrowed[] {
  const uses = places.flatMap(testedIn).flatMap(({ name, module, statement }) => {
    const { kind, owner } = module.scopeAround(statement);
    return kind === "function" ? usesOf(name, { module, statement: owner }) : [];
  });
  return [...new Map(uses.map((use) => [use.value, use])).values()].flatMap((use) => {
    const [declared, tests] = [typeOf(use.value, use), testsBefore(use).map(({ test }) => test)];
    return declared && tests.length > 0 ? { ...use, operands: [withoutNone(declared), ...tests] } : [];
  });
}

const resultsIn = (place: Place, { project }: Lowering): Narrowed[] =>
  invocationsIn(place, project)
    .filter(({ expr, args }) => isHandedOn(expr, place) && !args.some(({ value }) => mayBeNarrowed(value, place)))
    .map(({ expr }) => ({ ...place, value: expr, operands: [typeOf(expr, place)] }));
