// What a type holds at any depth, also in the arguments that its classes imply.
import type { Module } from "../../resolve/module.ts";
import { expand, type AliasDef } from "../../types/alias.ts";
import { isClass, isClassObject, isForm, isIntersection, type Type } from "../../types/model.ts";
import { COVARIANT, type TypeVariable } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { concreteOperands, type Conjunction } from "../meaning/conjunction.ts";
import { hasErrors, normalize } from "../meaning/normalize.ts";
import { IMPLIED_ARGUMENTS, impliedArgumentsOf } from "./class-variables.ts";
import { findMentions, type Mention } from "./mentions.ts";
import { findOccurrences, type Occurrence } from "./occurrences.ts";
import { conjunctionOf, hasVariable } from "./operands.ts";
import type { TypeSite } from "./type-sites.ts";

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

/** The intersection that a method's parameter is, if a protocol may stand for it. */
export function acceptedBy({ parameter, type, module, statement }: TypeSite): Conjunction | undefined {
  const isOfMethod =
    parameter !== undefined && parameter.name !== "self" && module.scopeAround(statement).kind === "class";
  const conjunction = isOfMethod ? conjunctionOf(type, module) : undefined;
  return conjunction && !conjunction.isGradual && hasVariable(conjunction) ? conjunction : undefined;
}

export const occurrencesIn = (root: Type, user: Module): Occurrence[] => findOccurrences(root, user, IMPLIED_ARGUMENTS);

export const mentionsIn = (sites: readonly TypeSite[], variable: TypeVariable): Mention[] =>
  findMentions(sites, variable, IMPLIED_ARGUMENTS);
