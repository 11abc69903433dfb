// The types that are subtypes of another in the source, and that checkers see as unrelated to it once lowered.
import type { Place } from "../../resolve/module.ts";
import { descendantsOf } from "../../syntax/statement.ts";
import { expand, isRecursive } from "../../types/alias.ts";
import { distinctTypes } from "../../types/equality.ts";
import { intersectionOf, isIntersection, mapType, unionOf, withArgs, type Type } from "../../types/model.ts";
import { composeVariance, CONTRAVARIANT, COVARIANT, INVARIANT, type Variance } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { operandsOf } from "../meaning/conjunction.ts";
import { isVariable } from "../meaning/flatten.ts";
import { impliedArgumentsOf, intersectionFor } from "../signatures/class-variables.ts";
import { holdsConjunction } from "../signatures/contents.ts";
import { companionsAround, companionsOf } from "../signatures/encoding.ts";
import { boundsOf } from "../signatures/gains.ts";
import { isJoint, jointValuesAround, onlyTakesJoint } from "../signatures/joint.ts";
import { asOperands, conjunctionOf, hasVariable } from "../signatures/operands.ts";
import type { TypeSite } from "../signatures/type-sites.ts";
import { covers } from "./already-typed-returns.ts";

/** Wherever the type gives out a `T`, it may also give one of the types that stand for an intersection with `T`. */
export const withNarrower = (type: Type, place: Place): Type => addNarrower(type, place, COVARIANT);

/** Wherever the type takes in a `T`, it also takes those. */
export const takingNarrower = (type: Type, place: Place): Type => addNarrower(type, place, CONTRAVARIANT);

/** Wherever the type holds a `T`, as a list does, it holds those too. */
export const holdingNarrower = (type: Type, place: Place): Type => addNarrower(type, place, INVARIANT);

function addNarrower(type: Type, place: Place, variance: Variance): Type {
  return replaceVariables(type, place, variance, (part, [subject, ...rest]) => {
    const companions = subject.kind === "variable" ? companionsOf(subject.variable, place).map(intersectionFor) : [];
    const joint = jointValuesAround(place).map((one) => intersectionOf(operandsOf(one)));
    const isNarrower = (other: Type) => covers([...boundsOf(subject, place), ...other.args], [subject, ...rest]);
    return unionOf(distinctTypes([part, ...[...companions, ...joint].filter(isNarrower)]));
  });
}

/** Where the type takes in a `T & P` or an `S & Q`, it may take any `T`, any `S` or any `Q`. */
export const widerConsumers = (type: Type, place: Place): Type[] =>
  [0, -1].map((index) =>
    replaceVariables(type, place, CONTRAVARIANT, (_, operands) => operands.filter(isVariable).at(index)!),
  );

/** `Rule[Q & S]` for `Rule[S & Q]`, which checkers take for another type. Empty for other types. */
export function inOtherOrder(type: Type, { module }: Place): Type[] {
  const reverse = (part: Type) => {
    const conjunction = conjunctionOf(part, module);
    return conjunction && isJoint(conjunction) ? intersectionOf(operandsOf(conjunction).toReversed()) : undefined;
  };
  return holdsConjunction(type, module, isJoint) && onlyTakesJoint(type, module) ? [mapType(type, reverse)] : [];
}

/** Replaces the variables, and the intersections with one, that have this variance in the type. */
function replaceVariables(
  whole: Type,
  { module }: Place,
  wanted: Variance,
  replace: (part: Type, operands: [Type, ...Type[]]) => Type,
): Type {
  const visit = (type: Type, variance: Variance): Type => {
    if (type.kind === "alias" && !isRecursive(type) && holdsConjunction(type, module, hasVariable))
      return visit(expand(type), variance);
    const [subject, ...rest] = asOperands(type, module);
    if (subject?.kind === "variable") return variance === wanted ? replace(type, [subject, ...rest]) : type;
    const variances = isIntersection(type) || impliedArgumentsOf(type) ? [] : varianceOfArguments(type);
    const args = type.args.map((part, index) => visit(part, composeVariance(variance, variances[index] ?? INVARIANT)));
    return withArgs(type, args);
  };
  return visit(whole, COVARIANT);
}

/** The statements of each function and class in which some type stands for an intersection with a variable. */
export function placesWithCompanions(sites: readonly TypeSite[]): Place[] {
  const generic = sites.filter(({ type, module }) => !module.isStub && holdsConjunction(type, module, hasVariable));
  const isJointIn = ({ statement, type, module }: TypeSite) =>
    statement.kind === "def" && holdsConjunction(type, module, isJoint);
  const binders = new Set([
    ...generic.flatMap(companionsAround).map(({ binder }) => binder),
    ...generic.filter(isJointIn).map(({ statement }) => statement),
  ]);
  return [...new Set([...binders].flatMap(descendantsOf))].map((statement) => ({
    module: generic[0]!.module,
    statement,
  }));
}
