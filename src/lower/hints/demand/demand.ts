// Holds a value to the type that the source declares for its destination, where the lowered type says something else.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import { mayBeNarrowed } from "../../../analyze/inference/class-tests.ts";
import {
  displaysJoinedIn,
  partsOfValue,
  possibleDestinationsIn,
  type Destination,
} from "../../../analyze/inference/destinations.ts";
import { inferOperands, typeOf } from "../../../analyze/inference/infer.ts";
import type { Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { isVariable } from "../../../analyze/meaning/flatten.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { isErased, isSpellable } from "../../../analyze/signatures/encoding.ts";
import { declaredInResult, gainsIn } from "../../../analyze/signatures/gains.ts";
import { isJoint } from "../../../analyze/signatures/joint.ts";
import { hasVariable } from "../../../analyze/signatures/operands.ts";
import { typeSitesIn } from "../../../analyze/signatures/type-sites.ts";
import { callbacksIn } from "../../../analyze/values/callbacks.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import { holdsNoItem, itemlessMembers } from "../../../analyze/values/items.ts";
import {
  holdingNarrower,
  inOtherOrder,
  placesWithCompanions,
  takingNarrower,
  widerConsumers,
  withNarrower,
} from "../../../analyze/values/unrelated-types.ts";
import type { Place } from "../../../resolve/module.ts";
import { expand } from "../../../types/alias.ts";
import { areEqual, distinctTypes } from "../../../types/equality.ts";
import { hasNoTypeVariables, isClassObject, isForm, unionOf, type Type } from "../../../types/model.ts";
import { builtinType } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { conversion, requirement, type Step } from "../checks.ts";
import { layersOf, testForOthers } from "../gain/narrowing.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

export const companionDestinations: HintPass = (lowering, sites) => {
  const places = placesWithCompanions(sites);
  for (const destination of places.flatMap(possibleDestinationsIn)) {
    // In a class body the value may be a field's description, such as `field(...)`.
    const isField =
      destination.role !== "parameter" && lowering.module.scopeAround(destination.statement).kind === "class";
    if (!isField) convert(lowering, destination);
  }
  for (const callback of places.flatMap(callbacksIn)) {
    const wider = takingNarrower(callback.type, callback);
    const hint = new HintSite(lowering, callback, callback.value);
    if (!areEqual(wider, callback.type) && isSpellable(wider, callback) && isNameable(wider, hint.printer))
      hint.apply(conversion(hint.printer, callback.type, wider));
  }
};

/** Holds a value to the operands that its destination is declared without, at the place `declaration`. */
export function demandGains(lowering: Lowering, destination: Destination, declaration: Place = destination): void {
  const { value, type } = destination;
  const gains = gainsIn(type, declaration);
  const parts = gains.some(({ shape }) => shape) ? partsOfValue(destination) : undefined;
  if (parts) return parts.forEach((part) => demandGains(lowering, part, declaration));
  if (gains.every((gain) => holdsNoItem(destination, gain))) return;
  const hint = new HintSite(lowering, destination, value, "destination");
  const { printer } = hint;
  for (const gain of gains) {
    const { subject, added, otherwise, shape, item } = gain;
    const isClass = shape !== undefined && isClassObject(shape) && shape.args[0] === item;
    const asValue = (operand: Type) =>
      unionOf([isClass ? builtinType(printer, "type", operand) : operand, ...otherwise]);
    const requirements = layersOf(added).map((layer) =>
      requirement(printer, asValue(withNarrower(layer, destination))),
    );
    // A test against `type[K]` makes checkers forget that the value was a `T`.
    const forgotten =
      !shape && mayBeNarrowed(value, destination) && covers(inferOperands(value, destination), [subject])
        ? added.filter(isVariable)
        : [];
    const from = unionOf([withNarrower(subject, destination), ...forgotten]);
    // Items are put back as what is declared, since the type around them may be invariant.
    const isNested = shape !== undefined && !isClass;
    const to =
      destination.role === "result" && added.every(hasNoTypeVariables) ? declaredInResult(gain, declaration) : subject;
    const convert = isNested || !areEqual(from, to) ? conversion(printer, asValue(from), asValue(to)) : undefined;
    const check: Step = (name) => {
      const required = requirements.reduce((text, require) => require(text, name), name);
      return convert?.(required) ?? required;
    };
    if (isNested) hint.passItemsThrough(gain, [], check, testForOthers(printer, itemlessMembers(gain)));
    else hint.passThrough([], check);
  }
}

/** Checkers do not know that a companion is a `T`, so a destination that takes a `T` is made to take those too. */
function convert(lowering: Lowering, destination: Destination): void {
  const { value, type, role } = destination;
  if (value.kind === "constant" || !isSolved(type) || hasNoTypeVariables(type)) return;
  // What is declared without some operands is converted where those are asked for.
  const declaration = role === "result" ? definitionAround(destination) : destination;
  // So are the parameters of `Frame[S & Q](...)`, which checkers see as `Frame[S](...)`.
  const isSpecialized = role === "parameter" && typeSitesIn(destination).some((site) => site.role === "value");
  const isLess = (one: Conjunction) =>
    isErased(one, declaration) && (!isJoint(one) || isSpecialized || gainsIn(type, declaration).length > 0);

  if (holdsConjunction(type, destination.module, isLess)) return;
  if (value.kind === "lambda") {
    const result = expand(withoutNone(type));
    if (isForm(result, "Callable") && result.args[1])
      convert(lowering, { ...destination, value: value.items.at(-1)!, type: result.args[1] });
    return;
  }
  const parts = partsOfValue(destination) ?? displaysJoinedIn(destination);
  for (const part of parts) convert(lowering, part);
  if (partsOfValue(destination)) return;

  const inferred = typeOf(value, destination);
  const own = inferred && isSolved(inferred) ? inferred : undefined;
  const isNarrower = own && holdsConjunction(own, destination.module, hasVariable);
  if (destination.isUncertain && !isNarrower) return;
  const related = [withNarrower(type, destination), ...widerConsumers(type, destination)];
  // Of `plain + narrower`, checkers make a list of both, which is the same type to the user.
  const mixed = !own || isNarrower ? [holdingNarrower(type, destination)] : [];
  const accepted = [...distinctTypes([...related, ...mixed]), ...inOtherOrder(type, destination)];
  if (
    (accepted.length === 1 && areEqual(accepted[0]!, type)) ||
    (own && value.kind === "call" && hasNoTypeVariables(own))
  )
    return;
  const hint = new HintSite(lowering, destination, value, "destination");
  if (isNameable(type, hint.printer)) hint.apply(conversion(hint.printer, unionOf(accepted), type));
}

const definitionAround = ({ module, statement }: Place): Place => ({
  module,
  statement: module.scopeAround(statement).owner,
});
