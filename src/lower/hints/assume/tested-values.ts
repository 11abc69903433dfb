// A companion is a type variable of its own, so checkers do not know that a `T` which has become a `P` is a `T & P`.
// A value is given the companion where it is tested, or where a call adds to it.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { intersectionFor, type Companion } from "../../../analyze/signatures/class-variables.ts";
import { companionsAround } from "../../../analyze/signatures/encoding.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import { testedIn, usesOf, type Tested } from "../../../analyze/values/tested-names.ts";
import { placesWithCompanions } from "../../../analyze/values/unrelated-types.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  unionOf,
  variableType,
  type Type,
} from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { builtinType } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import type { TypePrinter } from "../../print/type-printer.ts";
import { conversion, type Step } from "../checks.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

export const testedValues: HintPass = (lowering, sites) => {
  for (const tested of placesWithCompanions(sites).flatMap(testedIn)) assumeAfterTest(lowering, tested);
};

/** Steps by which a value that has gained the operands `added` gets its companion, if it has one here. */
export function toCompanions(printer: TypePrinter, added: readonly Type[]): Step[] {
  const companions = mostOperandsFirst(companionsAround(printer.place));
  return companions.flatMap((companion) => {
    const rest = companion.extras.filter((extra) => !covers(added, [extra]));
    if (rest.length === companion.extras.length) return [];
    const sources = companions.filter(
      (other) =>
        other.variable === companion.variable && covers(other.extras, rest) && covers(companion.extras, other.extras),
    );
    const from = [...(rest.length === 0 ? [variableType(companion.variable)] : []), ...sources.map(intersectionFor)];
    return conversion(printer, unionOf(from), intersectionFor(companion));
  });
}

const mostOperandsFirst = (companions: readonly Companion[]): Companion[] =>
  companions.toSorted((a, b) => b.extras.length - a.extras.length);

/** Each use of the tested name asks the checker what it has been narrowed to there. */
function assumeAfterTest(lowering: Lowering, { name, test, ...place }: Tested): void {
  const { module, statement } = place;
  const scope = module.scopeAround(statement);
  const mayHold = ({ extras }: Companion) => !test || extras.some((extra) => isSubtype(test, extra) !== false);
  const companions = mostOperandsFirst(companionsAround(place));
  if (scope.kind !== "function" || !companions.some(mayHold)) return;
  for (const use of usesOf(name, { module, statement: scope.owner })) {
    const own = typeOf(use.value, use);
    if (own && isSolved(own) && hasNoTypeVariables(own)) continue;
    lowering.once(`assumed ${use.value.start}`, () => {
      const hint = new HintSite(lowering, use, use.value);
      const { printer } = hint;
      const held = (type: Type) => (own && isClassObject(withoutNone(own)) ? builtinType(printer, "type", type) : type);
      const converters = companions.map((companion) => {
        const { variable, extras } = companion;
        const fewer = companions.filter((other) => other.variable === variable && covers(extras, other.extras));
        const from = unionOf([variableType(variable), ...fewer.map(intersectionFor)].map(held));
        return conversion(printer, from, held(intersectionFor(companion)), held(intersectionOf(extras)));
      });
      hint.passThrough([], (value) => converters.reduce((text, convert) => convert(text, value), value));
    });
  }
}
