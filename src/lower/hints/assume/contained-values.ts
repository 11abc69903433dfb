// A checker's own type for a narrowed value is not the generated class, so a list that it infers from such values is
// no `list[A & B]`. Where no declared type awaits the value, it is given the class, if the module has a use for that.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { mayBeNarrowed } from "../../../analyze/inference/class-tests.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { concreteOperands, hasSeveralOperands, type Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { searchFor } from "../../../analyze/search/name-search.ts";
import { conjunctionsIn, splitByVariance } from "../../../analyze/signatures/contents.ts";
import { asOperands, conjunctionOf, keyOfConjunction } from "../../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import { invocationsIn } from "../../../analyze/values/invocations.ts";
import {
  isHandedOn,
  testedIn,
  testsBefore,
  usesOf,
  type Tested,
  type Use,
} from "../../../analyze/values/tested-names.ts";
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
  const contained = module.isStub ? [] : sites.flatMap(containedIn);
  if (contained.length === 0) return;
  const [keys, wanted] = [new Set(contained.map(keyOfConjunction)), contained.flatMap(concreteOperands)];
  const adding = project.addingNames.statementsIn(module).map((statement) => ({ module, statement }));
  const testing = CLASS_TESTS.statementsIn(module.source).map((statement) => ({ module, statement }));
  const isWanted = ({ test }: Tested) => test && covers(wanted, asOperands(test, module));
  const tests = [...testing, ...adding].flatMap(testedIn).filter(isWanted);
  const values = [...testedValuesIn(tests), ...adding.flatMap((place) => resultsIn(place, lowering))];
  for (const { value, operands, ...place } of values) {
    const type = operands.every((operand) => operand !== undefined) ? intersectionOf(operands) : undefined;
    const conjunction = type && hasNoTypeVariables(type) && conjunctionOf(type, module);
    if (!conjunction || !keys.has(keyOfConjunction(conjunction))) continue;
    const expected = expectedTypeOf(value, place);
    if (expected && isSolved(expected)) continue;
    const hint = new HintSite(lowering, place, value, "destination");
    if (isNameable(type, hint.printer)) hint.apply(conversion(hint.printer, type, type));
  }
};

/** The intersections without variables that stand where no subtype will do. */
const containedIn = ({ type, module }: TypeSite): Conjunction[] =>
  splitByVariance(type, module)
    .others.flatMap((part) => conjunctionsIn(part, module))
    .filter((one) => hasSeveralOperands(one) && one.variables.length === 0);

function testedValuesIn(tested: readonly Tested[]): Narrowed[] {
  const uses = tested.flatMap(({ name, module, statement }) => {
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
