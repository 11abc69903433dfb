// Looks for intersections that have a type variable as an operand.
import type { Module } from "../../resolve/module.ts";
import { expand, type AliasDef } from "../../types/alias.ts";
import { keyOf } from "../../types/equality.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isClass,
  isClassObject,
  isForm,
  isIntersection,
  type Type,
} from "../../types/model.ts";
import { composeVariance, COVARIANT, INVARIANT, type Variance } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { concreteOperands, hasSeveralOperands, operandsOf, type Conjunction } from "../meaning/conjunction.ts";
import { hasErrors, normalize } from "../meaning/normalize.ts";
import { impliedArgumentsOf, isImpliedArgument } from "./class-variables.ts";
import type { TypeSite } from "./type-sites.ts";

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

/** A mention of a type variable, with what it is intersected with. */
export interface Occurrence {
  variable: Type;
  isOperand: boolean;
  extras: Type[];
  variance: Variance;
  /** The type that has it as an argument, if any, and at which position. */
  holder?: { type: Type; index: number };
  /** The user wrote the variable alone, as the argument of a class that intersects it. */
  isImplied?: boolean;
  /** Another variable, or `Any`, is an operand too. */
  isShared?: boolean;
}

const mentionsVariable = (type: Type): boolean => !hasNoTypeVariables(type);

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
        isImplied: isImpliedArgument(type),
        isShared: conjunction.variables.length > 1 || conjunction.isGradual,
      }));
      return [...own, ...extras.flatMap((extra) => visit(extra, variance, holder, open))];
    }
    const args = mentionsVariable(type) ? (impliedArgumentsOf(type) ?? type.args) : [];
    const variances = args.length > 0 ? varianceOfArguments(type) : [];
    return args.flatMap((part, index) =>
      visit(part, composeVariance(variance, variances[index] ?? INVARIANT), { type, index }, open),
    );
  };
  return visit(root, COVARIANT, undefined, []);
}

/** All the valid conjunctions in a type: through aliases, inside operands, and in the arguments that classes imply. */
export function conjunctionsIn(
  type: Type,
  user: Module,
  found: Conjunction[] = [],
  seen: AliasDef[] = [],
): Conjunction[] {
  const normal = isIntersection(type) ? normalize(type, user) : undefined;
  if (normal && !hasErrors(normal)) {
    found.push(...normal.alternatives);
    for (const conjunction of normal.alternatives)
      for (const operand of concreteOperands(conjunction)) conjunctionsIn(operand, user, found, seen);
    return found;
  }
  if (normal?.findings.some(({ rule }) => rule === "limit-exceeded")) return found;
  if (type.args.length > 0)
    for (const part of impliedArgumentsOf(type) ?? type.args) conjunctionsIn(part, user, found, seen);
  if (type.kind !== "alias" || type.alias.binding.module.origin === "stdlib" || seen.includes(type.alias)) return found;
  seen.push(type.alias);
  return conjunctionsIn(type.alias.apply(type.args), user, found, seen);
}

export const holdsConjunction = (root: Type, user: Module, test: (conjunction: Conjunction) => boolean): boolean =>
  conjunctionsIn(root, user).some(test);

/** The parts of a parameter's type that take values in, and so may be written as protocols; and the other parts. */
export function splitByVariance(type: Type, user: Module): { accepted: Conjunction[]; others: Type[] } {
  const top = expand(type);
  const normal = isIntersection(top) ? normalize(top, user) : undefined;
  const result = { accepted: normal && !hasErrors(normal) ? [...normal.alternatives] : [], others: Array<Type>() };
  const holders = normal ? result.accepted.flatMap(({ classes }) => classes.filter(isClassObject)) : [top];
  for (const holder of holders) {
    const passes = passesContextOn(holder);
    (impliedArgumentsOf(holder) ?? holder.args).forEach((part, index) => {
      const inner =
        passes[index] && !isRecursive(part) ? splitByVariance(part, user) : { accepted: [], others: [part] };
      result.accepted.push(...inner.accepted);
      result.others.push(...inner.others);
    });
  }
  return result;
}

function isRecursive(type: Type, open: readonly AliasDef[] = []): boolean {
  if (type.kind !== "alias") return type.args.some((part) => isRecursive(part, open));
  return open.includes(type.alias) || isRecursive(type.alias.target, [...open, type.alias]);
}

/** For each argument of a type, whether a wider type may stand for it: it is covariant, and need meet no bound. */
export function passesContextOn(type: Type): boolean[] {
  const parameters = type.kind === "instance" && !isClass(type, "builtins.tuple") ? type.cls.parameters : [];
  const isLimited = (index: number) =>
    Boolean(parameters[index]?.limits.bound ?? parameters[index]?.limits.constraints);
  const isFixed = type.args.length === 0 || isForm(type, "TypeGuard") || impliedArgumentsOf(type) !== undefined;
  return isFixed ? [] : varianceOfArguments(type).map((variance, index) => variance === COVARIANT && !isLimited(index));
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

/** The intersection that a method's parameter is, if a protocol may stand for it. */
export function acceptedBy({ parameter, type, module, statement }: TypeSite): Conjunction | undefined {
  const isOfMethod =
    parameter !== undefined && parameter.name !== "self" && module.scopeAround(statement).kind === "class";
  const conjunction = isOfMethod ? conjunctionOf(type, module) : undefined;
  return conjunction && !conjunction.isGradual && hasVariable(conjunction) ? conjunction : undefined;
}

/** ty lets a value that was narrowed to two protocols into no class for both, so it gets an intersection of its own. */
export const isNativeToTy = ({ variables, classes, protocols, redeclared }: Conjunction, { loader }: Module): boolean =>
  loader.settings.servesTy === true &&
  !loader.settings.library &&
  variables.length + classes.length + redeclared.size === 0 &&
  protocols.length > 1 &&
  protocols.every((type) => type.kind === "instance" && hasNoTypeVariables(type));
