// Checkers do not know that a companion is a `T`, so a destination or a callback that takes a `T` is made to take both.
import { isSolved, withoutNone } from "../../../analyze/inference/arguments.ts";
import {
  displaysJoinedIn,
  partsOfValue,
  possibleDestinationsIn,
  type Destination,
} from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import type { Conjunction } from "../../../analyze/meaning/conjunction.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { isErased, isSpellable } from "../../../analyze/signatures/encoding.ts";
import { gainsIn } from "../../../analyze/signatures/gains.ts";
import { isJoint } from "../../../analyze/signatures/joint.ts";
import { hasVariable } from "../../../analyze/signatures/operands.ts";
import { typeSitesIn } from "../../../analyze/signatures/type-sites.ts";
import { callbacksIn } from "../../../analyze/values/callbacks.ts";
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
import { hasNoTypeVariables, isForm, unionOf } from "../../../types/model.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { conversion } from "../checks.ts";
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
  const parts = partsOfValue(destination);
  for (const part of parts ?? displaysJoinedIn(destination)) convert(lowering, part);
  if (!parts) convertWhole(lowering, destination);
}

function convertWhole(lowering: Lowering, destination: Destination): void {
  const { value, type } = destination;
  const inferred = typeOf(value, destination);
  const own = inferred && isSolved(inferred) ? inferred : undefined;
  const isNarrower = own && holdsConjunction(own, destination.module, hasVariable);
  if (destination.isUncertain && !isNarrower) return;
  if (own && value.kind === "call" && hasNoTypeVariables(own)) return;
  const related = [withNarrower(type, destination), ...widerConsumers(type, destination)];
  // Of `plain + narrower`, checkers make a list of both, which is the same type to the user.
  const mixed = !own || isNarrower ? [holdingNarrower(type, destination)] : [];
  const accepted = [...distinctTypes([...related, ...mixed]), ...inOtherOrder(type, destination)];
  if (accepted.length === 1 && areEqual(accepted[0]!, type)) return;
  const hint = new HintSite(lowering, destination, value, "destination");
  if (isNameable(type, hint.printer)) hint.apply(conversion(hint.printer, unionOf(accepted), type));
}

const definitionAround = ({ module, statement }: Place): Place => ({
  module,
  statement: module.scopeAround(statement).owner,
});
