// Finding one's way in a function's body.
import { destinationsIn, type Destination } from "../../analyze/inference/destinations.ts";
import { searchFor } from "../../analyze/search/name-search.ts";
import type { Place } from "../../resolve/module.ts";
import type { Expr } from "../../syntax/ast.ts";
import { blockEnd, statementsIn, type Statement } from "../../syntax/statement.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import type { InsertionPoint } from "../text/layout.ts";
import { areValidLines } from "../text/verification.ts";

export interface Valued extends Place {
  value: Expr;
}

/** The values that a function returns or yields. */
export const resultsOf = ({ module, statement }: Place): Destination[] =>
  statementsIn(statement)
    .filter((inner) => inner.kind === "return" || module.source.slice(inner).includes("yield"))
    .flatMap((inner) => destinationsIn({ module, statement: inner }).filter(({ role }) => role === "result"));

export const mentionsInBody = ({ module, statement }: Place, name: string): Statement[] =>
  searchFor(name).statementsIn(module.source, { start: statement.end, end: blockEnd(statement) });

export const bodyMentions = (place: Place, name: string): boolean => mentionsInBody(place, name).length > 0;

export const firstStatementOf = ({ module, statement }: Place): Place => ({ module, statement: statement.body![0]! });

/** Adds statements that only checkers read. */
export function insertTypeCheckingBlock(
  { lowering, origin }: TypePrinter,
  point: InsertionPoint,
  lines: string[],
): void {
  if (!areValidLines(lines)) return lowering.hints.warnDropped(origin);
  lowering.layout.add(point, {
    lines: lowering.definitions.forCheckers(point, lines),
    origin: origin.start,
    isTight: true,
  });
}
