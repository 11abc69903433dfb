// Where a type mentions type variables, and what they are intersected with there.
import type { Module } from "../../resolve/module.ts";
import type { AliasDef } from "../../types/alias.ts";
import { hasNoTypeVariables, isIntersection, type Type } from "../../types/model.ts";
import { composeVariance, COVARIANT, INVARIANT, type Variance } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { concreteOperands } from "../meaning/conjunction.ts";
import { conjunctionOf, hasVariable } from "./operands.ts";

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

/** The arguments that classes really get. Working them out takes occurrences in turn, so they are passed in. */
export interface ImpliedArguments {
  of(type: Type): Type[] | undefined;
  has(argument: Type): boolean;
}

export function findOccurrences(root: Type, user: Module, implied: ImpliedArguments): Occurrence[] {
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
        isImplied: implied.has(type),
        isShared: conjunction.variables.length > 1 || conjunction.isGradual,
      }));
      return [...own, ...extras.flatMap((extra) => visit(extra, variance, holder, open))];
    }
    const args = mentionsVariable(type) ? (implied.of(type) ?? type.args) : [];
    const variances = args.length > 0 ? varianceOfArguments(type) : [];
    return args.flatMap((part, index) =>
      visit(part, composeVariance(variance, variances[index] ?? INVARIANT), { type, index }, open),
    );
  };
  return visit(root, COVARIANT, undefined, []);
}
