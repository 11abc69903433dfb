// The hints of a module: code around an expression that gives its value back, and tells checkers more of its type.
// They may be added in any order. This is the one place that decides whether a hint can stand where it is wanted.
import { approximated } from "../../analyze/meaning/problem.ts";
import { addTo } from "../../lists.ts";
import { spanIn, type Module, type Place } from "../../resolve/module.ts";
import { childrenOf, valuesOf, type Expr } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { contains, statementAt, type Span, type Statement } from "../../syntax/statement.ts";
import { Surroundings } from "../../syntax/surroundings.ts";
import { Edits } from "../text/edits.ts";
import { UNQUOTED } from "../text/quotes.ts";
import { areHintsSound, isWordAt, verifyTypes } from "../text/verification.ts";
import type { Report } from "./report.ts";

/** Around one expression, what is learnt of its `value` goes inside what its `destination` asks of it. */
export type Layer = "value" | "destination";

interface Hint {
  expr: Expr;
  before: string;
  after: string;
  layer: Layer;
}

export class HintPlan {
  private readonly hints = new Map<Statement, Hint[]>();

  constructor(
    private readonly module: Module,
    private readonly report: Report,
  ) {}

  /** The two halves and the expression between them must make one atom, such as a call or a subscript. */
  wrap({ statement }: Place, expr: Expr, before: string, after: string, layer: Layer = "value"): void {
    const { source } = this.module;
    const surroundings = new Surroundings(source, statement);
    if (surroundings.usageOf(expr) === "stored") return;
    if (surroundings.isPrinted(expr))
      return this.warnDropped(expr, "`{...=}` prints its own text", "assign the value to a variable first");
    const quotes = surroundings.quotesAround(expr);
    // Before Python 3.12, a field of an f-string can hold none of these.
    const forbidden = quotes.length > 0 ? [...quotes, "\\", "#", "\n", UNQUOTED] : [];
    if (forbidden.some((text) => (before + after).includes(text)))
      return this.warnDropped(
        expr,
        "the f-strings around this leave no quotes to name a type with",
        "assign the value to a variable first",
      );
    const isBare = needsParentheses(expr, source);
    const hint = { expr, layer, before: isBare ? `${before}(` : before, after: isBare ? `)${after}` : after };
    addTo(this.hints, statement, hint);
  }

  warnDropped(
    span: Span,
    reason = "protomerge could not rewrite this safely",
    help = "assign the value to a variable first, and please report this",
  ): void {
    const message = `${reason}, so checkers are not told of the intersection here: they may refuse correct code, or let a wrong value through`;
    this.report.add({ ...approximated(message, help), span: spanIn(this.module, span) });
  }

  /** Verifies each changed statement, and adds to the edits the hints that pass. */
  commit(edits: Edits): void {
    const { source } = this.module;
    const types = edits.groupBy(({ start }) => statementAt(source.root, start));
    for (const [statement, own] of types) {
      if (!statement) continue;
      verifyTypes(source, statement, own);
      this.warnOfPrintedTypes(statement, own);
    }
    for (const [statement, all] of this.hints) {
      const passes = (hints: readonly Hint[]) =>
        areHintsSound(source, statement, this.apply(hints, types.get(statement)?.copy() ?? new Edits(source.text)));
      const inOrder = all.toSorted(
        (a, b) =>
          a.expr.end - a.expr.start - (b.expr.end - b.expr.start) ||
          Number(a.layer !== "value") - Number(b.layer !== "value"),
      );
      const kept = passes(inOrder)
        ? inOrder
        : inOrder.reduce<Hint[]>((sound, hint) => (passes([...sound, hint]) ? [...sound, hint] : sound), []);
      for (const hint of inOrder) if (!kept.includes(hint)) this.warnDropped(hint.expr);
      this.apply(kept, edits);
    }
  }

  /** Unlike a hint, a type cannot be left as it is. */
  private warnOfPrintedTypes(statement: Statement, edits: Edits): void {
    const { source } = this.module;
    if (!source.slice(statement).includes("{")) return;
    const expressions = [...valuesOf(source.syntaxOf(statement))];
    for (const expr of expressions) expressions.push(...childrenOf(expr));
    const printed = expressions.filter(({ kind }) => kind === "field");
    const message = "`{...=}` prints its own text, and will show the lowered type in place of this one";
    for (const edit of edits.finish().filter((one) => printed.some((field) => contains(field, one))))
      this.report.add({
        ...approximated(message, "assign the value to a variable first"),
        span: spanIn(this.module, edit),
      });
  }

  private apply(hints: readonly Hint[], edits: Edits): Edits {
    const outermost = new Map(hints.map((hint) => [hint.expr.start, hint]));
    for (const hint of hints) {
      const { expr, before, after } = hint;
      // As in `return(x)`.
      const space = outermost.get(expr.start) === hint && isWordAt(this.module.source, expr.start - 1) ? " " : "";
      edits.wrap(expr, space + before, after, hint);
    }
    return edits;
  }
}

/** A tuple, a generator or a `yield` that is written without them. */
function needsParentheses(expr: Expr, source: Source): boolean {
  const first = childrenOf(expr)[0];
  const isOpen = expr.kind === "tuple" || (expr.kind === "comprehension" && expr.builds === "generator");
  return expr.kind === "yield" || (isOpen && (first?.start === expr.start || source.charAt(expr.start) !== "("));
}
