// Finding one's way in a function's body.
import { wordsOf } from "../analyze/words.ts";
import type { Place } from "../resolve/module.ts";
import type { Expr } from "../syntax/ast.ts";
import { blockEnd, statementsIn } from "../syntax/statement.ts";
import type { Spot } from "./layout.ts";
import type { Speller } from "./speller.ts";

export interface Valued extends Place {
  value: Expr;
}

export function returnsOf({ module, statement }: Place): Valued[] {
  return statementsIn(statement).flatMap((inner) => {
    const syntax = inner.kind === "return" ? module.source.syntaxOf(inner) : undefined;
    return syntax?.kind === "plain" && syntax.items[0] ? { module, statement: inner, value: syntax.items[0] } : [];
  });
}

export function bodyMentions({ module, statement }: Place, name: string): boolean {
  return wordsOf(name).statementsIn(module.source, { start: statement.end, end: blockEnd(statement) }).length > 0;
}

export const firstStatementOf = ({ module, statement }: Place): Place => ({ module, statement: statement.body![0]! });

/** Adds statements that only checkers read. */
export function tellCheckers({ lowering, origin }: Speller, spot: Spot, lines: string[]): void {
  lowering.layout.add(spot, {
    lines: lowering.definitions.forCheckers(spot, lines),
    origin: origin.start,
    isTight: true,
  });
}
