// The rule `fails-unlowered`: an intersection that Python would evaluate, and fail on, if the source ran as it is.
import type { Problem } from "../analyze/meaning/problem.ts";
import { intersectionsIn } from "../analyze/meaning/value-level.ts";
import type { TypeSite } from "../analyze/signatures/type-sites.ts";
import { neverRuns } from "../resolve/conditions.ts";
import { spanIn, surroundingsAt } from "../resolve/module.ts";
import { visibleBindings } from "../resolve/names.ts";
import { existsAtRuntime } from "../resolve/runtime.ts";
import { dottedName, isOperation, someExpr, type Expr } from "../syntax/ast.ts";
import { contains } from "../syntax/statement.ts";
import { someType, type Type, type Written } from "../types/model.ts";
import type { Lowering } from "./print/lowering.ts";
import { isEvaluated } from "./rewrite-site.ts";
import { inQuotes } from "./text/quotes.ts";

export function reportIfEvaluated(lowering: Lowering, site: TypeSite): void {
  const { module, report } = lowering;
  if (!isRun(lowering, site)) return;
  for (const { written } of intersectionsIn(site.type)) {
    if (written!.quotes.length > 0 || !failsAtRuntime(written!)) continue;
    const message = "Python evaluates this intersection, so the file fails here unless it is lowered first";
    report.add({
      rule: "fails-unlowered",
      message,
      span: spanIn(module, written!.expr),
      ...remedyFor(site, written!.expr),
    });
  }
}

function isRun(lowering: Lowering, site: TypeSite): boolean {
  const { module, statement, role, isAnnotation } = site;
  const isOfLocal = (role === "variable" || role === "attribute") && module.scopeAround(statement).kind === "function";
  const isDeferred = isAnnotation && (lowering.settings.pythonVersion?.[1] ?? 0) >= 14;
  const syntax = module.source.syntaxOf(statement);
  const isLazy =
    "typeParameterList" in syntax && syntax.typeParameterList && contains(syntax.typeParameterList, site.expr);
  return isEvaluated(lowering, site) && !neverRuns(site) && !isOfLocal && !isDeferred && !isLazy;
}

/** A marker runs if its package is installed; that of ty never is. */
function failsAtRuntime(written: Written): boolean {
  const { expr } = written;
  if (expr.kind !== "subscript") return true;
  const [binding] = visibleBindings(dottedName(expr.object)?.[0] ?? "", written);
  const isOfTy = binding?.kind === "import" && (binding.from ?? binding.imported.name) === "ty_extensions";
  const holdsOperator = expr.items.some((item) => someExpr(item, (part) => isOperation(part, "&")));
  return !binding || isOfTy || holdsOperator || !existsAtRuntime(expr.object, written);
}

function remedyFor(site: TypeSite, intersection: Expr): Pick<Problem, "help" | "fix"> {
  const { role, isAnnotation, module, statement } = site;
  const surroundings = surroundingsAt(site);
  const syntax = module.source.syntaxOf(statement);
  const isImplicitAlias =
    role === "alias" && syntax.kind === "assignment" && !syntax.annotation && syntax.value?.kind !== "call";
  const isValue = isImplicitAlias || role === "value" || role === "base" || role === "instance-check";
  const isArgument = (outer: Type) =>
    outer.written?.expr.kind === "subscript" && outer.args.some((part) => part.written?.expr === intersection);
  const span = !isValue ? site.expr : someType(site.type, isArgument) ? intersection : undefined;
  const text = span && inQuotes(module.source.slice(span), surroundings.quotesAround(site.expr));
  if (span && text !== module.source.slice(span)) {
    const others = isAnnotation
      ? ", or start the file with `from __future__ import annotations`"
      : role === "alias"
        ? ", or from Python 3.12 on, use a `type` statement"
        : "";
    return {
      help: `put it in quotes, as in ${text!.includes("\n") ? "a string annotation" : `\`${text}\``}${others}`,
      fix: { title: "Put the type in quotes", span, text: text! },
    };
  }
  if (role === "base") return { help: "list the operands as separate bases" };
  if (role === "instance-check") return { help: "test each operand on its own, and join the tests with `and`" };
  return { help: 'give it a name with `Name: TypeAlias = "..."`, or from Python 3.12 on, with a `type` statement' };
}
