import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import type { Builder } from "../../analyze/signatures/builders.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { Type } from "../../types/model.ts";
import type { Lowering } from "./lowering.ts";
import type { TypePrinter } from "./type-printer.ts";

/**
 * Where no one type says all that an intersection means, which side of it matters:
 * - `parameter`: every fitting value must be let in, as at a parameter;
 * - `singleClass`: one class that is every operand, as for `isinstance`;
 * - `cast`: the value must be usable as every operand, and mix with others like it, as after a `cast`;
 * - `declared`: the same, declared for a variable or a result whose values are converted on the way in;
 * - `invariant`: both at once, as in a list.
 */
export type TypeContext = "parameter" | "singleClass" | "cast" | "declared" | "invariant";

export interface Position {
  context: TypeContext;
  /** It is the whole type expression, or a member of the union that is. */
  isTop: boolean;
  /** It is the type argument that says what this builder has built. */
  builder?: Builder;
}

/** One way of lowering types. The strategies are asked in order, and the first answer stands. */
export interface Strategy {
  /** Type expressions that it must rewrite although no intersection stands in them. */
  moreSites?(lowering: Lowering, sites: readonly TypeSite[]): TypeSite[];
  /** How to print a type that is no intersection, if this strategy changes it. */
  rewriteOtherType?(type: Type, position: Position, printer: TypePrinter): (() => string) | undefined;
  /** The Python type for one alternative of an intersection. */
  print?(conjunction: Conjunction, position: Position, printer: TypePrinter): string | undefined;
  /** Declarations that stand outside the type expressions, made after those. */
  declare?(lowering: Lowering, sites: readonly TypeSite[], statements: readonly Statement[]): void;
}
