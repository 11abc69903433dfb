// Finds syntax errors without parsing whole files, which would take ten times as long as all else.
import { explainRefusal, findFaultyToken, type Fault } from "./syntax-messages.ts";
import { codeUnitsOf } from "./code-units.ts";
import { MODULE_ROW, NO_ROW, type Outline } from "./outline.ts";
import type { Source } from "./source.ts";
import { statementAt, type Statement } from "./statement.ts";
import { isSuspect } from "./quick-syntax-check.ts";
import { tokenize } from "./tokens.ts";

export type { Fault };

/** What the scanner refused, or the first of `statements` that Lezer refuses. A thorough search adds the suspects. */
export function findSyntaxFault(
  source: Source,
  statements: readonly Statement[],
  { isThorough }: { isThorough: boolean },
): Fault | undefined {
  const error = source.scanError;
  if (error) return faultAt(source, error.offset, error.message);
  const fault = isThorough ? searchBlock(source, codeUnitsOf(source.text), MODULE_ROW) : undefined;
  if (fault) return fault;
  const refused = statements.find((statement) => source.syntaxOf(statement).kind === "invalid");
  return refused && examine(source, refused);
}

function searchBlock(source: Source, codes: Uint8Array, block: number): Fault | undefined {
  const { text, outline } = source;
  for (let row = outline.firstIn(block); row !== NO_ROW; row = outline.nextAfter(row)) {
    const start = outline.startOf(row);
    const misplacement = misplacementOf(outline, row, block);
    if (misplacement) return faultAt(source, start, misplacement);
    const isHeader = outline.hasBody(row);
    const end = outline.endOf(row) - (isHeader ? 1 : 0);
    const suspect = isSuspect(text, codes, outline.kindOf(row), start, end) && statementAt(source.root, start);
    const fault = (suspect && examine(source, suspect)) || (isHeader && searchBlock(source, codes, row));
    if (fault) return fault;
  }
  return undefined;
}

function misplacementOf(outline: Outline, row: number, block: number): string | undefined {
  const kind = outline.kindOf(row);
  if (outline.kindOf(block) === "match" && kind !== "case") return "only `case` clauses can stand in a `match`";
  if (outline.isInline(row) && outline.hasBody(row)) return `this \`${kind}\` must start a line of its own`;
  if (kind !== "try" && kind !== "decorator") return undefined;
  const next = outline.kindOf(outline.nextAfter(row));
  if (kind === "try")
    return next === "except" || next === "finally" ? undefined : "this `try` has no `except` or `finally`";
  return next === "def" || next === "class" || next === "decorator"
    ? undefined
    : "a function or a class must follow this decorator";
}

function examine(source: Source, statement: Statement): Fault | undefined {
  const { start } = statement;
  const tokens = tokenize(source.slice(statement)).filter((token) => token.kind !== "comment");
  let fault = findFaultyToken(tokens);
  const offset = fault ? undefined : whereRefused(source, statement);
  if (offset !== undefined) fault = explainRefusal(tokens, statement.kind, offset - start);
  return fault && { ...fault, start: start + fault.start, end: start + fault.end };
}

function whereRefused(source: Source, statement: Statement): number | undefined {
  try {
    const syntax = source.syntaxOf(statement);
    return syntax.kind === "invalid" ? syntax.offset : undefined;
  } catch (error) {
    // A mere suspect that is too deep to be read may well be valid.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const faultAt = (source: Source, offset: number, message: string): Fault => ({
  start: offset,
  end: /[^\r\n]/.test(source.charAt(offset)) ? offset + 1 : offset,
  message,
});
