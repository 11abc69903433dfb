// A companion is a type variable of its own, so checkers do not know that a `T & P` is a `T`, nor that a `T` which has
// become a `P` is a `T & P`. A value is given the companion where it is tested, and `T` where a `T` is declared.
import { isSolved, withoutNone } from "../../analyze/inference/arguments.ts";
import {
  destinationsIn,
  displaysJoinedIn,
  partsOfValue,
  type Destination,
} from "../../analyze/inference/destinations.ts";
import { typeOf } from "../../analyze/inference/infer.ts";
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { intersectionFor, type Companion } from "../../analyze/signatures/class-variables.ts";
import { companionsAround, isErased } from "../../analyze/signatures/encoding.ts";
import { gainsIn } from "../../analyze/signatures/gains.ts";
import { isJoint } from "../../analyze/signatures/joint.ts";
import { hasVariable, holdsConjunction } from "../../analyze/signatures/occurrences.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { covers } from "../../analyze/values/already-typed-returns.ts";
import { testedIn, usesOf, type Tested } from "../../analyze/values/tested-names.ts";
import type { Place } from "../../resolve/module.ts";
import { descendantsOf } from "../../syntax/statement.ts";
import { areEqual, distinctTypes } from "../../types/equality.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClassObject,
  unionOf,
  variableType,
  type Type,
} from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { isNameable } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { conversion, type Step } from "./checks.ts";
import type { HintPass } from "./pass.ts";
import { widerConsumers, withNarrower } from "../../analyze/values/unrelated-types.ts";
import { HintSite } from "./wrapping.ts";

export const companionValues: HintPass = (lowering, sites) => {
  const { module } = lowering;
  const generic = module.isStub ? [] : sites.filter(({ type }) => holdsConjunction(type, module, hasVariable));
  const isJointIn = (site: TypeSite) => site.statement.kind === "def" && holdsConjunction(site.type, module, isJoint);
  const binders = new Set([
    ...generic.flatMap(companionsAround).map(({ binder }) => binder),
    ...generic.filter(isJointIn).map(({ statement }) => statement),
  ]);
  const statements = new Set([...binders].flatMap(descendantsOf));
  const places = [...statements].map((statement) => ({ module, statement }));
  for (const tested of places.flatMap(testedIn)) assumeAfterTest(lowering, tested);
  for (const destination of places.flatMap(destinationsIn)) {
    // In a class body the value may be a field's description, such as `field(...)`.
    const isField = destination.role !== "parameter" && module.scopeAround(destination.statement).kind === "class";
    if (!isField) convert(lowering, destination);
  }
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

function convert(lowering: Lowering, destination: Destination): void {
  const { value, type, role } = destination;
  if (value.kind === "constant" || value.kind === "lambda" || !isSolved(type) || hasNoTypeVariables(type)) return;
  // What is declared without some operands is converted where those are asked for.
  const declaration = role === "result" ? definitionAround(destination) : destination;
  const isLess = (one: Conjunction) =>
    isErased(one, declaration) && (!isJoint(one) || gainsIn(type, declaration).length > 0);
  if (holdsConjunction(type, destination.module, isLess)) return;
  const parts = partsOfValue(destination) ?? displaysJoinedIn(destination);
  for (const part of parts) convert(lowering, part);
  if (partsOfValue(destination)) return;

  const accepted = distinctTypes([withNarrower(type, destination), ...widerConsumers(type, destination)]);
  const own = value.kind === "call" ? typeOf(value, destination) : undefined;
  if (accepted.every((one) => areEqual(one, type)) || (own && isSolved(own) && hasNoTypeVariables(own))) return;
  const hint = new HintSite(lowering, destination, value, "destination");
  if (isNameable(type, hint.printer)) hint.apply(conversion(hint.printer, unionOf(accepted), type));
}

const definitionAround = ({ module, statement }: Place): Place => ({
  module,
  statement: module.scopeAround(statement).owner,
});
