// The intersections with a type variable that a parameter takes as a protocol.
import type { Place } from "../../resolve/module.ts";
import { hasNoTypeVariables, isClassObject } from "../../types/model.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { isTypedDict } from "../meaning/flatten.ts";
import { beyondBound, companionOf } from "./bounds.ts";
import { hasVariable, keyOfConjunction, splitByVariance } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

export const canBeProtocol = ({ variables, classes, isGradual }: Conjunction): boolean =>
  variables.length === 1 &&
  !isGradual &&
  classes.every((type) => type.kind === "instance" && !isClassObject(type) && !isTypedDict(type));

/** Neither a bound nor a companion stands for it. */
export const isProtocolAt = (conjunction: Conjunction, place: Place): boolean =>
  hasVariable(conjunction) &&
  canBeProtocol(conjunction) &&
  beyondBound(concreteOperands(conjunction), conjunction.variables[0]!, place).length > 0 &&
  !companionOf(conjunction, place);

export function protocolsIn(site: TypeSite): Conjunction[] {
  if (!site.parameter || site.parameter.kind === "kwargs" || hasNoTypeVariables(site.type)) return [];
  const all = splitByVariance(site.type, site.module).accepted.filter((one) => isProtocolAt(one, site));
  return [...new Map(all.map((one) => [keyOfConjunction(one), one])).values()];
}
