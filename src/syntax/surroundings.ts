// What stands around an expression in its statement, and so what may be done with it.
import { memoized } from "../memo.ts";
import { childrenOf, dottedName, isOperation, valuesOf, type Expr, type Syntax } from "./ast.ts";
import type { Source } from "./source.ts";
import type { Statement } from "./statement.ts";
import { quoteAt } from "./strings.ts";

/** A `stored` expression is assigned to, deleted or a pattern. Of a `tested` one, only its truth or class counts. */
export type Usage = "stored" | "discarded" | "tested" | "used";

const COMPARISONS = ["is", "==", "!="];

const parentsIn = memoized((syntax: Syntax): Map<Expr, Expr> => {
  const parents = new Map<Expr, Expr>();
  const pending = [...valuesOf(syntax)];
  for (const expr of pending) {
    for (const child of childrenOf(expr)) {
      parents.set(child, expr);
      pending.push(child);
    }
  }
  return parents;
});

export class Surroundings {
  private readonly syntax: Syntax;

  constructor(
    private readonly source: Source,
    private readonly statement: Statement,
  ) {
    this.syntax = source.syntaxOf(statement);
  }

  /** Those that stand directly in the statement, and all within them; each comes before its own parts. */
  get expressions(): Expr[] {
    return [...valuesOf(this.syntax), ...parentsIn(this.syntax).keys()];
  }

  parentOf(expr: Expr): Expr | undefined {
    return parentsIn(this.syntax).get(expr);
  }

  /** Innermost first. */
  ancestorsOf(expr: Expr): Expr[] {
    const ancestors: Expr[] = [];
    for (let outer = this.parentOf(expr); outer; outer = this.parentOf(outer)) ancestors.push(outer);
    return ancestors;
  }

  usageOf(expr: Expr): Usage {
    const parent = this.parentOf(expr);
    if (this.isStored(expr)) return "stored";
    if (!parent) return this.usageOfWhole(expr);
    if (parent.kind === "group") return this.usageOf(parent);
    if (isOperation(parent, "and") || isOperation(parent, "or"))
      return this.usageOf(parent) === "tested" || (isOperation(parent, "and") && expr === childrenOf(parent)[0])
        ? "tested"
        : "used";
    return isTestIn(parent, expr) ? "tested" : "used";
  }

  /** The quotes of the f-strings around it, which it cannot hold before Python 3.12. */
  quotesAround(expr: Expr): string[] {
    const strings = this.ancestorsOf(expr).filter(({ kind }) => kind === "fstring");
    return strings.map((string) => quoteAt(this.source.text, string.start + this.source.slice(string).search(/["']/)));
  }

  /** It is inside `f"{...=}"`, whose own text is printed. */
  isPrinted(expr: Expr): boolean {
    return this.ancestorsOf(expr).some(({ kind }) => kind === "field");
  }

  private isStored(expr: Expr): boolean {
    const { syntax, statement } = this;
    const parent = this.parentOf(expr);
    const isTarget = (whole: Expr) => "targets" in syntax && syntax.targets.includes(whole);
    if (statement.kind === "case")
      return isTarget(this.ancestorsOf(expr).at(-1) ?? expr) || this.isBoundBy(parent, expr);
    return parent ? this.isBoundBy(parent, expr) : isTarget(expr) || this.startsWith(/del\b/y);
  }

  private isBoundBy(parent: Expr | undefined, expr: Expr): boolean {
    if (parent?.kind === "comprehension") return parent.loops.some(({ targets }) => targets.includes(expr));
    if (parent?.kind === "binary")
      return parent.operator === "as" ? expr === parent.right : parent.operator === ":=" && expr === parent.left;
    const unpacks = parent && (["tuple", "list", "group"].includes(parent.kind) || isOperation(parent, "*"));
    return Boolean(unpacks && this.isStored(parent));
  }

  private usageOfWhole(expr: Expr): Usage {
    const { syntax, statement } = this;
    if (["if", "elif", "while", "case"].includes(statement.kind)) return "tested";
    if (statement.kind !== "simple" || syntax.kind !== "plain") return "used";
    if (this.startsWith(/assert\b/y)) return "tested";
    return expr.start === statement.start && syntax.items.length === 1 ? "discarded" : "used";
  }

  private startsWith(keyword: RegExp): boolean {
    return this.statement.kind === "simple" && this.source.hasAt(keyword, this.statement.start);
  }
}

function isTestIn(parent: Expr, expr: Expr): boolean {
  switch (parent.kind) {
    case "unary":
      return parent.operator === "not";
    case "binary":
      return COMPARISONS.includes(parent.operator) || (["in", "not"].includes(parent.operator) && expr === parent.left);
    case "conditional":
      return expr === parent.items[1];
    case "comprehension":
      return !parent.elements.includes(expr) && !parent.loops.some(({ iterable }) => iterable === expr);
    case "call":
      return (
        /^(?:isinstance|issubclass|callable|hasattr)$/.test(dottedName(parent.callee)?.join() ?? "") &&
        expr === parent.args[0]?.value
      );
    default:
      return false;
  }
}
