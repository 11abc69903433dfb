// The calls of adding functions whose result is better given its type than narrowed to it.
import { isSolved } from "../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../analyze/inference/destinations.ts";
import { typeOf } from "../../analyze/inference/infer.ts";
import { isTypedDict, isVariable } from "../../analyze/meaning/flatten.ts";
import { normalize } from "../../analyze/meaning/normalize.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import type { Addition } from "../../analyze/signatures/additions.ts";
import { isErased } from "../../analyze/signatures/encoding.ts";
import { holdsItem, nestedGain, type Gain } from "../../analyze/signatures/gains.ts";
import { asOperands, conjunctionsIn, holdsConjunction } from "../../analyze/signatures/occurrences.ts";
import { knownOperands } from "../../analyze/values/given-values.ts";
import type { Invocation } from "../../analyze/values/invocations.ts";
import { hasNoTypeVariables, isForm, isIntersection, partsOf, someType, type Type } from "../../types/model.ts";
import { INVARIANT } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { isNameable } from "../print/references.ts";
import type { TypeContext } from "../print/strategy.ts";
import { warnMembersLost } from "./lost-members.ts";
import { valueWith } from "./narrowing.ts";
import { typedLikeHelper } from "./runtime-helpers.ts";
import type { HintSite } from "./wrapping.ts";

/** Returns false if the call is still to be narrowed. */
export function castResult(invocation: Invocation, addition: Addition, hint: HintSite): boolean {
  const isValue = addition.target === "value";
  if (isValue && hint.needsLambda && typeLikeVariable(invocation, hint)) return true;
  // mypy cannot narrow a TypedDict.
  if (isValue && knownOperands(invocation, addition).some(isTypedDict)) {
    if (!castIfEvident(invocation, hint, "singleClass"))
      warnMembersLost(hint, addition.added, `the argument has no declared type, so the result of \`${addition.name}\``);
    return true;
  }
  if (addition.added.some(inheritsAny)) {
    if (castIfEvident(invocation, hint)) return true;
    hint.warn(
      approximated(
        `checkers take the result of \`${addition.name}\` for only one side of its \`&\`, so they may refuse a member, and a wrong use could get through`,
        "`cast` the result to the intersection that it is",
      ),
    );
    return false;
  }
  // A class, or a container that can be written to, should have the type that the user would declare for it.
  if (addition.target === "class") return castIfEvident(invocation, hint, "singleClass");
  return (hint.needsLambda || addition.gains.some(isWritable)) && castIfEvident(invocation, hint);
}

/** Checkers take such a class, as `Mock` is, for a subclass of every other. Narrowing would leave it alone. */
const inheritsAny = (type: Type): boolean => type.kind === "instance" && isForm(type.cls.unknownBase, "Any");

const isWritable = ({ shape, item }: Gain): boolean =>
  item?.kind === "variable" && varianceIn(item.variable, shape!) === INVARIANT;

/** No cast can name `T & P`, so the result is given the type of a value that has it. */
function typeLikeVariable(invocation: Invocation, hint: HintSite): boolean {
  const type = typeOf(invocation.expr, invocation);
  const [subject, ...added] = type ? asOperands(type, invocation.module) : [];
  if (!subject || !isVariable(subject) || !isSolved(subject)) return false;
  if (added.length === 0 || !added.every(hasNoTypeVariables)) return false;
  hint.wrap(`${typedLikeHelper(hint.printer)}(`, `, ${valueWith(hint.printer, { subject, added })})`);
  return true;
}

function castIfEvident(invocation: Invocation, hint: HintSite, context?: TypeContext): boolean {
  const { expr, module } = invocation;
  const type = typeOf(expr, invocation);
  const isValid = (part: Type) => !isIntersection(part) || normalize(part, module).findings.length === 0;
  const isEvident =
    type !== undefined &&
    hasNoTypeVariables(type) &&
    !(hint.needsLambda && someType(type, (part) => isForm(part, "Callable"))) &&
    partsOf(type).every(isValid) &&
    isNameable(type, hint.printer);
  if (isEvident) hint.cast(type, context);
  return isEvident;
}

/** No argument gives the result's companion a type, so the call is given the type that declarations make evident. */
export function assumeResult(invocation: Invocation, { name }: Addition, hint: HintSite): void {
  const { expr, module } = invocation;
  const [type, expected] = [typeOf(expr, invocation), expectedTypeOf(expr, invocation)];
  if (type && isSolved(type) && invocation.callee.isCertain && isNameable(type, hint.printer)) {
    const [erased, ...others] = conjunctionsIn(type, module).filter((one) => isErased(one, invocation));
    if (!erased) return hint.cast(type);
    const gain = nestedGain(type, erased, invocation);
    if (others.length === 0 && holdsItem(gain) && gain.added.every(hasNoTypeVariables))
      return hint.wrap(`${typedLikeHelper(hint.printer)}(`, `, ${valueWith(hint.printer, gain)})`);
  }
  // A declared type solves the call.
  if (expected && isSolved(expected) && holdsConjunction(expected, module, () => true)) return;
  const message = `it is not clear what \`${name}\` is given, so checkers do not know what its result holds, and a wrong value could get through`;
  hint.warn(approximated(message, "assign the result to a variable with an annotation"));
}

/** To mypy, a value whose type is a protocol does not fit `S & Q`. It does fit the intersection of the actual types. */
export function castJoint(invocation: Invocation, hint: HintSite): void {
  if (invocation.callee.isCertain && !invocation.isIndirect) castIfEvident(invocation, hint);
}
