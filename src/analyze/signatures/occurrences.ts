// Looks for intersections that have a type variable as an operand.
import type { Module } from "../../resolve/module.ts";
import { expand, type AliasDef } from "../../types/alias.ts";
import { isIntersection, type Type } from "../../types/model.ts";
import { composeVariance, COVARIANT, INVARIANT, type Variance } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { concreteOperands, operandsOf, type Conjunction } from "../meaning/conjunction.ts";
import { hasErrors, normalize } from "../meaning/normalize.ts";
import type { TypeSite } from "./type-sites.ts";

/** The one conjunction that a type is, through aliases, if it is a valid intersection without unions. */
export function conjunctionOf(type: Type, user: Module): Conjunction | undefined {
  const expanded = expand(type);
  const normal = isIntersection(expanded) ? normalize(expanded, user) : undefined;
  return normal?.alternatives.length === 1 && !hasErrors(normal) ? normal.alternatives[0] : undefined;
}

/** The operands of an intersection, or any other type alone. */
export function asOperands(type: Type, user: Module): Type[] {
  const conjunction = conjunctionOf(type, user);
  return conjunction ? operandsOf(conjunction) : [expand(type)];
}

/** A mention of a type variable, with what it is intersected with. */
export interface Occurrence {
  variable: Type;
  isOperand: boolean;
  extras: Type[];
  variance: Variance;
  /** The type that has it as an argument, if any, and at which position. */
  holder?: { type: Type; index: number };
}

export function occurrencesIn(root: Type, user: Module): Occurrence[] {
  const visit = (type: Type, variance: Variance, holder: Occurrence["holder"], open: AliasDef[]): Occurrence[] => {
    if (type.kind === "variable") return [{ variable: type, isOperand: false, extras: [], variance, holder }];
    if (type.kind === "alias" && type.args.length > 0 && !open.includes(type.alias))
      return visit(type.alias.apply(type.args), variance, holder, [...open, type.alias]);
    const conjunction = isIntersection(type) ? conjunctionOf(type, user) : undefined;
    if (conjunction) {
      const extras = concreteOperands(conjunction);
      const own = conjunction.variables.map((variable) => ({
        variable,
        isOperand: hasVariable(conjunction),
        extras,
        variance,
        holder,
      }));
      return [...own, ...extras.flatMap((extra) => visit(extra, variance, holder, open))];
    }
    const variances = type.args.length > 0 ? varianceOfArguments(type) : [];
    return type.args.flatMap((part, index) =>
      visit(part, composeVariance(variance, variances[index] ?? INVARIANT), { type, index }, open),
    );
  };
  return visit(root, COVARIANT, undefined, []);
}

/** Whether a type holds, through aliases too, a conjunction that passes the test. */
export function holdsConjunction(root: Type, user: Module, test: (conjunction: Conjunction) => boolean): boolean {
  const seen: AliasDef[] = [];
  const visit = (type: Type): boolean => {
    const normal = isIntersection(type) ? normalize(type, user) : undefined;
    if (normal && !hasErrors(normal) && normal.alternatives.some(test)) return true;
    if (type.args.some(visit)) return true;
    if (type.kind !== "alias" || type.alias.binding.module.origin === "stdlib" || seen.includes(type.alias))
      return false;
    seen.push(type.alias);
    return visit(type.alias.apply(type.args));
  };
  return visit(root);
}

export const hasVariable = (conjunction: Conjunction): boolean =>
  conjunction.variables.length > 0 && operandsOf(conjunction).length > 1;

/** It lowers to one type where a value is given, and to another where it is used. */
export const needsSeparateInputType = (conjunction: Conjunction): boolean =>
  conjunction.variables.length === 0 &&
  operandsOf(conjunction).length > 1 &&
  (conjunction.isGradual || conjunction.classes.some((type) => type.kind === "instance" && !type.cls.isTypedDict));

/** The intersection that a method's parameter is, if a protocol may stand for it. */
export function acceptedBy({ parameter, type, module, statement }: TypeSite): Conjunction | undefined {
  const isOfMethod =
    parameter !== undefined && parameter.name !== "self" && module.scopeAround(statement).kind === "class";
  const conjunction = isOfMethod ? conjunctionOf(type, module) : undefined;
  return conjunction && !conjunction.isGradual && (hasVariable(conjunction) || needsSeparateInputType(conjunction))
    ? conjunction
    : undefined;
}
