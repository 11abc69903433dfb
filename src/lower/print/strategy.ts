import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import type { Builder } from "../../analyze/signatures/builders.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { Type } from "../../types/model.ts";
import type { Lowering } from "./lowering.ts";
import type { TypePrinter } from "./type-printer.ts";

/**
 * What a place asks of the type that stands for an intersection:
 * - `parameter`: values only come in, so a protocol can stand for `T & P`;
 * - `singleClass`: a class that is no protocol, as for `issubclass` or a base;
 * - `invariant`: nothing special.
 */
export type TypeContext = "parameter" | "singleClass" | "invariant";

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
