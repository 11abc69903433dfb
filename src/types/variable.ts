import type { Binding } from "../resolve/scope.ts";
import type { VariableKind } from "../syntax/ast.ts";
import type { Type } from "./model.ts";

/** Flags: a variable that is both is invariant, and one that is neither is unused. */
export const COVARIANT = 1;
export const CONTRAVARIANT = 2;
export const INVARIANT = COVARIANT | CONTRAVARIANT;
export type Variance = number;

export interface Limits {
  bound?: Type;
  constraints?: readonly Type[];
  default?: Type;
}

export class TypeVariable {
  private static count = 0;
  readonly id = TypeVariable.count++;
  private evaluated: Limits | undefined;

  constructor(
    readonly name: string,
    readonly kind: VariableKind,
    /** Lazy, since a bound may name a class that is generic in this variable. */
    private readonly evaluateLimits: () => Limits = () => ({}),
    /** Absent when it is to be inferred. */
    readonly declaredVariance?: Variance,
    /** Absent for a generated variable. */
    readonly binding?: Binding,
  ) {}

  get limits(): Limits {
    return (this.evaluated ??= this.evaluateLimits());
  }
}

/** The variance of a part that has variance `inner` in something that has variance `outer`. */
export function composeVariance(outer: Variance, inner: Variance): Variance {
  const flipped = ((inner & COVARIANT) << 1) | (inner >> 1);
  return (outer & COVARIANT ? inner : 0) | (outer & CONTRAVARIANT ? flipped : 0);
}
