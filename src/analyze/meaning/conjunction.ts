// One alternative of an intersection, with its operands sorted by kind and the redundant ones gone.
import type { Module } from "../../resolve/module.ts";
import { expand } from "../../types/alias.ts";
import { distinctTypes } from "../../types/equality.ts";
import { ANY, isClass, isForm, isIntersection, type Type } from "../../types/model.ts";
import { blindSpotsIn } from "./blind-spots.ts";
import { checkOverlap, reversedOverloads, type Overlap } from "./disjoint.ts";
import { isProtocol, isTypedDict, isVariable } from "./flatten.ts";
import { dropImplied, implies } from "./implication.ts";
import {
  canNarrow,
  checkAbsorbed,
  checkLayouts,
  checkLengths,
  isFinal,
  isNewType,
  isUninheritable,
} from "./inhabited.ts";
import { joinOperands } from "./join.ts";
import type { Validator } from "./merge.ts";

export interface Conjunction extends Overlap {
  /** Type variables and `Self`. */
  variables: Type[];
  /** Everything nominal: classes, TypedDicts, `None`, literals and class objects. */
  classes: Type[];
  /** Protocols and `Callable`. */
  protocols: Type[];
  /** The classes and protocols together, in the order written. */
  inOrder: Type[];
  /** `Any` is an operand. */
  isGradual: boolean;
  /** What is redeclared for the protocols in reverse, if that changes the order of merged overloads. */
  reversed?: Overlap["redeclared"];
}

export const concreteOperands = ({ classes, protocols }: Conjunction): Type[] => classes.concat(protocols);

export const operandsOf = ({ variables, classes, protocols, isGradual }: Conjunction): Type[] =>
  variables.concat(classes, protocols, isGradual ? [ANY] : []);

export const hasSeveralOperands = ({ variables, classes, protocols, isGradual }: Conjunction): boolean =>
  variables.length + classes.length + protocols.length + Number(isGradual) > 1;

export function conjoin(operands: readonly Type[], user: Module, mayMerge: boolean, isValid: Validator): Conjunction {
  const variables = distinctTypes(operands.filter(isVariable));
  const concrete = operands.filter(
    (operand) => !isVariable(operand) && !isForm(operand, "Any") && !isClass(operand, "builtins.object"),
  );
  const bounds = variables.flatMap((type) =>
    type.kind === "variable" && type.variable.limits.bound ? plainOperands(type.variable.limits.bound) : [],
  );
  let needed = dropImplied(joinOperands(concrete, mayMerge)).filter(
    (operand) => !bounds.some((bound) => implies(bound, operand)),
  );
  const instances = needed.filter((type) => type.kind === "instance").filter((type) => !isProtocol(type));
  const clash = needed.some(isFinal) ? undefined : (checkLayouts(instances) ?? checkLengths(instances));
  const isAbsorbing = (type: Type) =>
    isFinal(type) && !needed.some((other) => other !== type && canNarrow(type, other));
  const absorbing = needed.find(isAbsorbing) ?? needed.find(isTypedDict) ?? needed.find(isUninheritable);
  const absorbed = absorbing
    ? needed.filter((other) => other !== absorbing && !(isTypedDict(absorbing) && isTypedDict(other)))
    : [];
  const findings = clash ? [clash] : absorbed.flatMap((other) => checkAbsorbed(absorbing!, other, user) ?? []);
  needed = needed.filter((operand) => !absorbed.includes(operand));

  const [classes, protocols] = [needed.filter((operand) => !isProtocol(operand)), needed.filter(isProtocol)];
  const overlapping = clash || needed.length < 2 ? [] : [...classes, ...protocols];
  const overlap = checkOverlap(overlapping, mayMerge, isValid);
  return {
    variables,
    classes,
    protocols,
    inOrder: needed,
    isGradual: operands.some((operand) => isForm(operand, "Any")),
    findings: [...findings, ...overlap.findings, ...(overlap.findings.length > 0 ? [] : blindSpotsIn(overlapping))],
    redeclared: overlap.redeclared,
    reversed: mayMerge ? reversedOverloads(overlapping, overlap, isValid) : undefined,
    withFixedArguments: overlap.withFixedArguments,
    dependsOnOrder: overlap.dependsOnOrder,
    needsSuppression:
      overlap.needsSuppression || clash !== undefined || classes.some((type) => isFinal(type) || isNewType(type)),
  };
}

const plainOperands = (type: Type): Type[] =>
  (isIntersection(expand(type)) ? expand(type).args.map(expand) : [expand(type)]).filter(
    ({ kind }) => kind === "instance",
  );
