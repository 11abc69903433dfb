// The calls of adding functions whose result is better given its type than narrowed to it.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { isTypedDict } from "../../../analyze/meaning/flatten.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import type { Addition } from "../../../analyze/signatures/additions.ts";
import { holdsConjunction } from "../../../analyze/signatures/contents.ts";
import { isWritable } from "../../../analyze/signatures/gains.ts";
import { knownOperands } from "../../../analyze/values/given-values.ts";
import type { Invocation } from "../../../analyze/values/invocations.ts";
import { hasNoTypeVariables, isForm, isIntersection, someType, variablesIn, type Type } from "../../../types/model.ts";
import type { TypeContext } from "../../print/strategy.ts";
import { assumeType } from "../assume/assume.ts";
import type { HintSite } from "../wrapping.ts";
import { warnMembersLost } from "./lost-members.ts";

/** Returns false if the call is still to be narrowed. */
export function castResult(invocation: Invocation, addition: Addition, hint: HintSite): boolean {
  const isValue = addition.target === "value";
  const type = typeOf(invocation.expr, invocation);
  // With a variable in it, the type is left to checkers where they can narrow it: they may know more of the argument.
  const castIfEvident = (context?: TypeContext) =>
    Boolean(type && hasNoTypeVariables(type)) && assumeType(hint, type, context);
  // mypy cannot narrow a TypedDict.
  if (isValue && knownOperands(invocation, addition).some(isTypedDict)) {
    if (!castIfEvident("singleClass"))
      warnMembersLost(hint, addition.added, `the argument has no declared type, so the result of \`${addition.name}\``);
    return true;
  }
  if (addition.added.some(inheritsAny)) {
    if (castIfEvident()) return true;
    hint.warn(
      approximated(
        `checkers take the result of \`${addition.name}\` for only one side of its \`&\`, so they may refuse a member, and a wrong use could get through`,
        "`cast` the result to the intersection that it is",
      ),
    );
    return false;
  }
  // A class, or a container that can be written to, should have the type that the user would declare for it.
  if (addition.target === "class") return castIfEvident("singleClass");
  if (hint.needsLambda)
    return type !== undefined && !someType(type, (part) => isForm(part, "Callable")) && assumeType(hint, type);
  return addition.gains.some(isWritable) && castIfEvident();
}

/** Checkers take such a class, as `Mock` is, for a subclass of every other. Narrowing would leave it alone. */
const inheritsAny = (type: Type): boolean => type.kind === "instance" && isForm(type.cls.unknownBase, "Any");

/** No argument gives the result's companion a type, so the call is given the type that declarations make evident. */
export function assumeResult(invocation: Invocation, { name }: Addition, hint: HintSite): void {
  const { expr, module } = invocation;
  if (invocation.callee.isCertain && assumeType(hint, typeOf(expr, invocation))) return;
  // A declared type solves the call.
  const expected = expectedTypeOf(expr, invocation);
  if (expected && isSolved(expected) && holdsConjunction(expected, module, () => true)) return;
  const message = `it is not clear what \`${name}\` is given, so checkers do not know what its result holds, and a wrong value could get through`;
  hint.warn(approximated(message, "assign the result to a variable with an annotation"));
}

/**
 * Gives a result `S & Q` the intersection of the actual types. Without that, mypy refuses a value whose type is a
 * protocol, and no checker sees that `(S & Q) & S` is `S & Q`.
 */
export function castJoint(hint: HintSite): void {
  const type = typeOf(hint.expr, hint.place);
  // With a third variable it would be another generated protocol, and pyright does not compare the variables of two.
  const isNested = (part: Type) =>
    isIntersection(part) && part.args.some(isIntersection) && variablesIn([part]).length <= 2;
  if (type && (hasNoTypeVariables(type) || someType(type, isNested))) assumeType(hint, type);
}
