import type { Builder } from "../analyze/builders.ts";
import type { Conjunction } from "../analyze/conjunction.ts";
import type { Use } from "../analyze/uses.ts";
import type { Statement } from "../syntax/statement.ts";
import type { Type } from "../types/model.ts";
import type { Lowering } from "./lowering.ts";
import type { Speller } from "./speller.ts";

/**
 * Where no one type says all that an intersection means, which side of it matters:
 * - `accept`: every fitting value must be let in, as at a parameter;
 * - `value`: one class that is every operand, as for `isinstance`;
 * - `seen`: the value must be usable as every operand, and mix with others like it, as after a `cast`;
 * - `held`: the same, declared for a variable or a result whose values are converted on the way in;
 * - `store`: both at once, as in a list.
 */
export type Stance = "accept" | "value" | "seen" | "held" | "store";

export interface Position {
  stance: Stance;
  /** It is the whole type expression, or a member of the union that is. */
  isTop: boolean;
  /** It is the type argument that says what this builder has built. */
  builder?: Builder;
}

/** One way of lowering. The strategies are asked in order, and the first answer stands. */
export interface Strategy {
  /** Type expressions that it must rewrite although no intersection stands in them. */
  moreUses?(lowering: Lowering, uses: readonly Use[]): Use[];
  /** How to spell a type that is no intersection, if this strategy changes it. */
  claim?(type: Type, position: Position, speller: Speller): (() => string) | undefined;
  /** The Python type for one alternative of an intersection. */
  spell?(conjunction: Conjunction, position: Position, speller: Speller): string | undefined;
  /** Edits outside type expressions, made after those. */
  rewrite?(lowering: Lowering, uses: readonly Use[], statements: readonly Statement[]): void;
}
