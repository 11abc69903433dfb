// A joint intersection has several type variables as operands, as `S & Q` does.
import type { Place } from "../../resolve/module.ts";
import { areEqual } from "../../types/equality.ts";
import { CONTRAVARIANT, COVARIANT, type Variance } from "../../types/variable.ts";
import type { Conjunction } from "../meaning/conjunction.ts";
import { definitionsAround, signatureSites } from "./binders.ts";
import { occurrencesIn, splitByVariance, type Occurrence } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

export const isJoint = ({ variables, isGradual }: Conjunction): boolean =>
  variables.length > 1 && !isGradual && variables.every(({ kind }) => kind === "variable");

/**
 * Which way values of a site's joint intersections go, as seen from the function or class: `in`, `out`, or to a
 * `handler` that the caller passes, and that may be declared for one side only.
 */
export function directionOfJoint({ type, module, role }: TypeSite): "in" | "out" | "handler" {
  const mentions = occurrencesIn(type, module);
  const joint = mentions.filter(({ isShared }) => isShared);
  const areAll = (variance: Variance) => joint.every((mention) => mention.variance === variance);
  if (!areAll(CONTRAVARIANT)) return role === "parameter" && areAll(COVARIANT) ? "in" : "out";
  const isListedAlone = ({ variable }: Occurrence) =>
    mentions.some(
      (other) => !other.isOperand && other.variance === CONTRAVARIANT && areEqual(other.variable, variable),
    );
  return role !== "parameter" || joint.every(isListedAlone) ? "in" : "handler";
}

/** Those that the functions around a statement are given values of. */
export function jointParametersAround({ module, statement }: Place): Conjunction[] {
  return definitionsAround(statement)
    .flatMap((definition) => signatureSites({ module, statement: definition }))
    .filter(({ role }) => role === "parameter")
    .flatMap(({ type }) => splitByVariance(type, module).accepted.filter(isJoint));
}
