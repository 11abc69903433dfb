// What can be known of an `if` without running it: `TYPE_CHECKING` and version checks.
import { dottedName, ungrouped, type Binary, type Expr } from "../syntax/ast.ts";
import { clausesOf, type Statement } from "../syntax/statement.ts";
import type { Module, Place } from "./module.ts";

type Truth = boolean | undefined;

/** Whose view is taken: a checker's, for the target version, or that of any Python that runs the code. */
type View = "checker" | "runtime";

const MAY_BE_STATIC = /TYPE_CHECKING|MYPY|version_info/;

export const isHiddenFromCheckers = (place: Place): boolean => isSkipped(place, "checker");

/** In a stub, or under `if TYPE_CHECKING:`. */
export const neverRuns = (place: Place): boolean => place.module.isStub || isSkipped(place, "runtime");

function isSkipped({ module, statement }: Place, view: View): boolean {
  for (let clause: Statement | undefined = statement.parent; clause; clause = clause.parent) {
    if (clause.kind !== "if" && clause.kind !== "elif" && clause.kind !== "else") continue;
    if (truthOfClause(module, clause, view) === false) return true;
    const earlier = clausesOf(clause).filter((other) => other.index < clause.index);
    if (earlier.some((other) => truthOfClause(module, other, view))) return true;
  }
  return false;
}

function truthOfClause(module: Module, clause: Statement, view: View): Truth {
  if ((clause.kind !== "if" && clause.kind !== "elif") || !MAY_BE_STATIC.test(module.source.slice(clause))) return;
  const test = module.source.expressionOf(clause);
  return test && truthOf(test, module, view);
}

function truthOf(test: Expr, module: Module, view: View): Truth {
  const expr = ungrouped(test);
  if (["TYPE_CHECKING", "MYPY"].includes(dottedName(expr)?.at(-1) ?? "")) return view === "checker";
  if (expr.kind === "unary" && expr.operator === "not") {
    const operand = truthOf(expr.operand, module, view);
    return operand === undefined ? undefined : !operand;
  }
  if (expr.kind !== "binary") return undefined;
  if (expr.operator !== "and" && expr.operator !== "or")
    return view === "checker" ? versionCheck(expr, module) : undefined;
  const decisive = expr.operator === "or";
  const sides = [expr.left, expr.right].map((side) => truthOf(side, module, view));
  return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
}

function versionCheck({ left, operator, right }: Binary, module: Module): Truth {
  const subject = left.kind === "subscript" ? left.object : left;
  if (dottedName(subject)?.at(-1) !== "version_info") return undefined;
  const numbers = (right.kind === "tuple" ? right.items : [right]).map((item) => Number(module.source.slice(item)));
  if (numbers.some(Number.isNaN)) return undefined;
  const differences = module.pythonVersion.slice(0, numbers.length).map((part, index) => part - numbers[index]!);
  // The whole `version_info` is longer than any tuple that it starts with, and so greater.
  const order = differences.find(Boolean) ?? (subject === left ? 1 : 0);
  const outcomes: Record<string, boolean> = {
    "<": order < 0,
    "<=": order <= 0,
    ">": order > 0,
    ">=": order >= 0,
    "==": order === 0,
    "!=": order !== 0,
  };
  return outcomes[operator];
}

const GENERATED_CHOICE = /if _Checker\w*\.MYPY or /y;

/** In a branch that an earlier lowering wrote for ty or pyrefly, where `Intersection` is to stay as it is. */
export function isInGeneratedBranch({ module, statement: { parent } }: Place): boolean {
  return parent?.kind === "else" && module.source.hasAt(GENERATED_CHOICE, clausesOf(parent)[0]!.start);
}
