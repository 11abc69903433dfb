// Holds a value to the operands that its destination is declared without.
import { mayBeNarrowed } from "../../../analyze/inference/class-tests.ts";
import { partsOfValue, type Destination } from "../../../analyze/inference/destinations.ts";
import { inferOperands } from "../../../analyze/inference/infer.ts";
import { isVariable } from "../../../analyze/meaning/flatten.ts";
import { declaredInResult, gainsIn } from "../../../analyze/signatures/gains.ts";
import { covers } from "../../../analyze/values/already-typed-returns.ts";
import { holdsNoItem, itemlessMembers } from "../../../analyze/values/items.ts";
import { withNarrower } from "../../../analyze/values/unrelated-types.ts";
import type { Place } from "../../../resolve/module.ts";
import { areEqual } from "../../../types/equality.ts";
import { hasNoTypeVariables, isClassObject, unionOf, type Type } from "../../../types/model.ts";
import { builtinType } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import { conversion, requirement, type Step } from "../checks.ts";
import { layersOf, testForOthers } from "../gain/narrowing.ts";
import { HintSite } from "../wrapping.ts";

/** `declaration` is where the destination's type is written. */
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
