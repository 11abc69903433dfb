// A type read as one intersection, and the kinds of those.
import type { Module } from "../../resolve/module.ts";
import { expand } from "../../types/alias.ts";
import { keyOf } from "../../types/equality.ts";
import { hasNoTypeVariables, intersectionOf, isIntersection, type Type } from "../../types/model.ts";
import { hasSeveralOperands, operandsOf, type Conjunction } from "../meaning/conjunction.ts";
import { hasErrors, normalize } from "../meaning/normalize.ts";

/** The one conjunction that a type is, through aliases, if it is a valid intersection without unions. */
export function conjunctionOf(type: Type, user: Module): Conjunction | undefined {
  const expanded = expand(type);
  const normal = isIntersection(expanded) ? normalize(expanded, user) : undefined;
  return normal?.alternatives.length === 1 && !hasErrors(normal) ? normal.alternatives[0] : undefined;
}

/** The conjunctions of a valid intersection, through aliases; none for any other type. */
export function asAlternatives(type: Type, user: Module): Conjunction[] {
  const expanded = expand(type);
  const normal = isIntersection(expanded) ? normalize(expanded, user) : undefined;
  return normal && !hasErrors(normal) ? normal.alternatives : [];
}

/** The operands of an intersection, or any other type alone. */
export function asOperands(type: Type, user: Module): Type[] {
  const conjunction = conjunctionOf(type, user);
  return conjunction ? operandsOf(conjunction) : [expand(type)];
}

export const hasVariable = (conjunction: Conjunction): boolean =>
  conjunction.variables.length > 0 && hasSeveralOperands(conjunction);

/** It lowers to one type where a value is given, and to another where it is used. */
export const needsSeparateInputType = (conjunction: Conjunction): boolean =>
  conjunction.variables.length === 0 &&
  hasSeveralOperands(conjunction) &&
  (conjunction.isGradual || conjunction.classes.some((type) => type.kind === "instance" && !type.cls.isTypedDict));

/** An intersection of classes without variables, of which no real class exists. */
export function isClassIntersection(type: Type, user: Module): boolean {
  const conjunction = conjunctionOf(type, user);
  return conjunction !== undefined && needsSeparateInputType(conjunction) && hasNoTypeVariables(expand(type));
}

export const keyOfConjunction = (conjunction: Conjunction): string => keyOf(intersectionOf(operandsOf(conjunction)));

/** ty lets a value that was narrowed to two protocols into no class for both, so it gets an intersection of its own. */
export const isNativeToTy = ({ variables, classes, protocols, redeclared }: Conjunction, { loader }: Module): boolean =>
  loader.settings.servesTy === true &&
  !loader.settings.library &&
  variables.length + classes.length + redeclared.size === 0 &&
  protocols.length > 1 &&
  // mypy takes no list of parameters or types through the second name that such a class gets.
  protocols.every((type) => type.kind === "instance" && type.cls.parameters.every(({ kind }) => kind === "TypeVar"));
