// An intersection of classes is no class itself, so it cannot be called, raised, caught or asked for a member.
import { isTypeInValuePosition } from "../analyze/meaning/value-level.ts";
import { isClassIntersection } from "../analyze/signatures/operands.ts";
import type { TypeSite } from "../analyze/signatures/type-sites.ts";
import { spanIn, surroundingsAt, type Place } from "../resolve/module.ts";
import { childrenOf, dottedName, isOperation, ungrouped, type Expr } from "../syntax/ast.ts";
import { expand } from "../types/alias.ts";
import { quoted } from "../types/describe.ts";
import { evaluate } from "../types/evaluate.ts";
import type { Lowering } from "./print/lowering.ts";

const REMEDIES = {
  called: "call a class that inherits from the operands",
  raised: "raise a class that inherits from the operands",
  caught: "catch one operand, test the exception with `isinstance`, and raise it again if it fails",
  "asked for a member": "ask the operand that has the member, or a class that inherits from the operands",
};

export function reportUsesAsClass(lowering: Lowering, sites: readonly TypeSite[]): void {
  const { module, project } = lowering;
  const written = sites.filter(({ role }) => role === "value").map(({ statement }) => statement);
  for (const statement of new Set([...written, ...project.typeNames.statementsIn(module)]))
    reportIn(lowering, { module, statement: (lowering.current = statement) });
}

function reportIn({ project, report }: Lowering, place: Place): void {
  for (const [expr, use] of usesAsClass(place)) {
    if (!isOperation(expr, "&") && !project.typeNames.has(dottedName(expr)?.at(-1) ?? "")) continue;
    const type = expand(evaluate(expr, place));
    if (!isClassIntersection(type, place.module) || !isTypeInValuePosition(type)) continue;
    const message = `${quoted(type)} cannot be ${use}, because it is not one class`;
    report.add({ rule: "not-a-class", message, help: REMEDIES[use], span: spanIn(place.module, expr) });
  }
}

function usesAsClass(place: Place): [Expr, keyof typeof REMEDIES][] {
  const { module, statement } = place;
  const { source } = module;
  // A call in a `case` is a pattern.
  const expressions = statement.kind === "case" ? [] : surroundingsAt(place).expressions;
  const uses: [Expr, keyof typeof REMEDIES][] = [];
  for (const expr of expressions) {
    if (expr.kind === "call") uses.push([ungrouped(expr.callee), "called"]);
    // What stands for it at run time has the members that all classes have, such as `__name__`.
    if (expr.kind === "attribute" && !expr.name.startsWith("__"))
      uses.push([ungrouped(expr.object), "asked for a member"]);
  }
  const first = source.expressionOf(statement);
  if (first && statement.kind === "except") for (const expr of caughtBy(first)) uses.push([expr, "caught"]);
  if (first && source.hasAt(/raise\b/y, statement.start)) uses.push([ungrouped(first), "raised"]);
  return uses;
}

function caughtBy(expr: Expr): Expr[] {
  if (expr.kind === "binary" && expr.operator === "as") return caughtBy(expr.left);
  return expr.kind === "tuple" || expr.kind === "group" ? childrenOf(expr).flatMap(caughtBy) : [expr];
}
