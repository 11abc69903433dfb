// A joint intersection has several type variables as operands, as `S & Q` does.
import type { Module, Place } from "../../resolve/module.ts";
import { areEqual } from "../../types/equality.ts";
import type { Type } from "../../types/model.ts";
import { CONTRAVARIANT, COVARIANT } from "../../types/variable.ts";
import type { Conjunction } from "../meaning/conjunction.ts";
import { signatureSites } from "./binders.ts";
import { conjunctionsIn, occurrencesIn, splitByVariance } from "./contents.ts";
import { definitionsAround } from "./definitions.ts";
import type { Occurrence } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

export const isJoint = ({ variables, isGradual }: Conjunction): boolean =>
  variables.length > 1 && !isGradual && variables.every(({ kind }) => kind === "variable");

/** True if values of the type's joint intersections only go into it, as with `Rule[S & Q]`. */
export const onlyTakesJoint = (type: Type, module: Module): boolean =>
  occurrencesIn(type, module).every(({ isShared, variance }) => !isShared || variance === CONTRAVARIANT);

/**
 * Which way values of a site's joint intersections go, as seen from the function or class: `in`, `out`, or to a
 * `handler` that the caller passes, and that may be declared for one side only.
 */
export function directionOfJoint({ type, module, role }: TypeSite): "in" | "out" | "handler" {
  const mentions = occurrencesIn(type, module);
  const joint = mentions.filter(({ isShared }) => isShared);
  if (joint.some(({ variance }) => variance !== CONTRAVARIANT))
    return role === "parameter" && joint.every(({ variance }) => variance === COVARIANT) ? "in" : "out";
  const isListedAlone = ({ variable }: Occurrence) =>
    mentions.some(
      (other) => !other.isOperand && other.variance === CONTRAVARIANT && areEqual(other.variable, variable),
    );
  return role !== "parameter" || joint.every(isListedAlone) ? "in" : "handler";
}

const signaturesAround = ({ module, statement }: Place): TypeSite[] =>
  definitionsAround(statement).flatMap((definition) => signatureSites({ module, statement: definition }));

/** Those that the functions around a statement are given values of. */
export function jointParametersAround(place: Place): Conjunction[] {
  return signaturesAround(place)
    .filter(({ role }) => role === "parameter")
    .flatMap(({ type, module }) => splitByVariance(type, module).accepted.filter(isJoint));
}

/** The same, and in a statement with a lambda, those that the result is given: the lambda may be what takes them. */
export function jointValuesAround(place: Place): Conjunction[] {
  const { module, statement } = place;
  const sites = module.source.slice(statement).includes("lambda") ? signaturesAround(place) : [];
  const taken = sites
    .filter(({ role, type }) => role === "result" && onlyTakesJoint(type, module))
    .flatMap(({ type }) => conjunctionsIn(type, module).filter(isJoint));
  return [...jointParametersAround(place), ...taken];
}
