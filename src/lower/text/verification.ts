// The safety net: what lowering writes must parse, and a hint must hold the user's expression and nothing else.
import { childrenOf, isOperation, someExpr, valuesOf, type Expr, type Syntax } from "../../syntax/ast.ts";
import { parseStatement } from "../../syntax/parse.ts";
import { Source } from "../../syntax/source.ts";
import { descendantsOf, type Span, type Statement } from "../../syntax/statement.ts";
import { withoutRepetitions, type Edits } from "./edits.ts";
import { UNQUOTED } from "./quotes.ts";

/** Lowering made a mistake. */
export class InvalidOutput extends Error {
  constructor(
    readonly span: Span,
    text: string,
  ) {
    super(`the generated code \`${text.replace(/\s+/g, " ").slice(0, 120)}\` is not valid Python`);
  }
}

/** Most types become a name with arguments, and most classes one plain line. Parsing those would slow large projects. */
const PLAIN_TYPE = /^[A-Za-z_][\w.]*(?:\[\w[\w.]*(?:, \w[\w.]*)*\])?$/;
const PLAIN_LINE =
  /^(?:#.*|import \w+ as \w+|@\w[\w.]*|class \w+\(\w[\w.]*(?:\[\w+\])?(?:, \w[\w.]*(?:\[\w+\])?)*\): \.\.\.)$/;
const MAX_REMEMBERED = 4096;
const verdicts = new Map<string, boolean>();

/** Whole generated statements. */
export function areValidLines(lines: readonly string[]): boolean {
  if (lines.every((line) => PLAIN_LINE.test(line))) return true;
  const text = withoutRepetitions(lines.join("\n"));
  if (verdicts.size >= MAX_REMEMBERED) verdicts.clear();
  if (!verdicts.has(text)) {
    const source = new Source("", `${text}\n`);
    verdicts.set(
      text,
      !text.includes(UNQUOTED) &&
        !source.scanError &&
        descendantsOf(source.root).every((one) => source.syntaxOf(one).kind !== "invalid"),
    );
  }
  return verdicts.get(text)!;
}

interface Rewritten {
  text: string;
  /** For each hint, where its two halves stand in the text. */
  halves: Map<object, Span[]>;
}

function rewrite(source: Source, statement: Statement, edits: Edits): Rewritten {
  const halves = new Map<object, Span[]>();
  let [text, reached] = ["", statement.start];
  for (const { start, end, text: inserted, hint } of edits.finish()) {
    text += source.slice({ start: reached, end: start });
    if (hint)
      halves.set(hint, [...(halves.get(hint) ?? []), { start: text.length, end: text.length + inserted.length }]);
    text += inserted;
    reached = end;
  }
  return { text: text + source.slice({ start: reached, end: statement.end }), halves };
}

function parse({ kind, isHeader }: Statement, text: string): Syntax {
  return parseStatement(text, { kind, isHeader, start: 0, end: text.length });
}

export function verifyTypes(source: Source, statement: Statement, edits: Edits): void {
  const all = edits.finish();
  if (
    all.every(
      ({ start, end, text }) =>
        start < end && PLAIN_TYPE.test(text) && !isWordAt(source, start - 1) && !isWordAt(source, end),
    )
  )
    return;
  const { text } = rewrite(source, statement, edits);
  if (parse(statement, text).kind === "invalid") throw new InvalidOutput(all[0]!, text);
}

export const isWordAt = (source: Source, offset: number): boolean => /[\w\u0080-\uffff]/.test(source.charAt(offset));

/** Whether taking each hint out of the statement's tree leaves the expression that it was put around. */
export function areHintsSound(source: Source, statement: Statement, edits: Edits): boolean {
  const { text, halves } = rewrite(source, statement, edits);
  let syntax: Syntax;
  try {
    syntax = parse(statement, text);
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
  const expressions = valuesOf(syntax);
  for (const expr of expressions) expressions.push(...childrenOf(expr));
  const spans = new Set(expressions.map(({ start, end }) => `${start} ${end}`));
  const isExpression = (start: number, end: number) => spans.has(`${start} ${end}`);
  const holdsWalrus = (expr: Expr) =>
    expr.kind === "comprehension" &&
    expr.loops.some(({ iterable }) => someExpr(iterable, (part) => isOperation(part, ":=")));
  const isSound = ([before, after]: Span[]) =>
    isExpression(before!.start + Number(text[before!.start] === " "), after!.end) &&
    // A bare tuple or generator takes its parentheses from the hint.
    (isExpression(before!.end, after!.start) ||
      (text[before!.end - 1] === "(" && isExpression(before!.end - 1, after!.start + 1)));
  return !text.includes(UNQUOTED) && !expressions.some(holdsWalrus) && [...halves.values()].every(isSound);
}
