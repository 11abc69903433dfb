// Rewrites one type expression of the user's.
import { normalize, problemsOf } from "../analyze/meaning/normalize.ts";
import type { Problem } from "../analyze/meaning/problem.ts";
import { intersectionsIn } from "../analyze/meaning/value-level.ts";
import { checkBound } from "../analyze/signatures/binders.ts";
import { isClassIntersection } from "../analyze/signatures/operands.ts";
import type { TypeSite } from "../analyze/signatures/type-sites.ts";
import { spanIn } from "../resolve/module.ts";
import type { ClassSyntax } from "../syntax/ast.ts";
import { contains, type Span } from "../syntax/statement.ts";
import { tokenize } from "../syntax/tokens.ts";
import { ANY, form, isForm, partsOf, type Type } from "../types/model.ts";
import type { Lowering } from "./print/lowering.ts";
import type { TypeContext } from "./print/strategy.ts";
import { atTop, TypePrinter, type Rewrite } from "./print/type-printer.ts";
import { isBlocking } from "./state/report.ts";
import { inQuotes } from "./text/quotes.ts";

export function rewriteSite(lowering: Lowering, site: TypeSite): void {
  const { edits, module } = lowering;
  if (
    site.type.kind === "instance" &&
    site.type.args.length + site.type.cls.parameters.length === 0 &&
    site.role !== "base"
  )
    return;
  const faulty = reportProblems(lowering, site);
  const quotedUnions = new Set<Span>();
  const whole = new TypePrinter(lowering, site, site.expr, { site });
  const rewrites = whole.rewritesIn(site.type, atTop(contextOf(site)));
  const fields = rewrites.length > 0 ? whole.quotesOf(ANY) : [];
  for (const rewrite of rewrites) {
    const { expr, quotes } = rewrite.part.written!;
    const printer = new TypePrinter(lowering, site, expr, { site, quotes: [...fields, ...quotes] });
    let text = faulty.some((span) => contains(span, expr))
      ? printer.typing("Any")
      : printer.print(rewrite.part, rewrite.position);
    if (printer.isLate && quotes.length === 0 && isEvaluated(lowering, site)) {
      const union = isForm(rewrite.parent, "Union") && rewrite.parent!.written!.expr;
      if (union && union.kind === "binary") quotedUnions.add(union);
      else text = deferred(text, rewrite, site, fields);
    }
    if (!rewrite.parent && isMistakenForVariable(text, site)) text = `${printer.typing("Union")}[${text}, ${text}]`;
    const isBase = site.role === "base" && !rewrite.parent;
    if (text === module.source.slice(expr)) continue;
    edits.replace(expr, withComments(text, lowering, expr, !isBase));
    if (isBase) removeBrackets(lowering, site);
  }
  // A string cannot be an operand of `|`, so the whole union is quoted.
  for (const union of quotedUnions) edits.replace(union, inQuotes(edits.render(union), fields));
  for (const span of faulty) edits.replace(span, lowering.imports.typing("Any", site));
}

function contextOf({ role, parameter, type, module }: TypeSite): TypeContext {
  if (role === "parameter") return parameter?.kind === "kwargs" ? "invariant" : "parameter";

  if (role === "instance-check" || role === "base" || role === "supertype") return "singleClass";
  // It may be given to a `type[T]`, for which mypy takes no protocol.
  if (role === "value" && isClassIntersection(type, module)) return "singleClass";
  return "invariant";
}

/** Returns the spans that must become `Any` for a reason that only the place shows. */
function reportProblems({ report, module }: Lowering, site: TypeSite): Span[] {
  const faulty: Span[] = [];
  const add = (problem: Problem) => {
    report.add(problem);
    if (isBlocking(problem)) faulty.push(problem.span);
  };
  const spanOf = (type: Type) => spanIn(module, type.written!.expr);
  const intersections = intersectionsIn(site.type);
  for (const intersection of intersections) {
    const span = spanOf(intersection);
    if (intersection.args.length === 0 && !site.isAnnotation && site.role !== "cast") add({ ...MISUSED_MARKER, span });
    else for (const problem of problemsOf(intersection)) report.add(problem);
    for (const finding of checkBound(intersection, site)) add({ ...finding, span });
  }
  for (const part of partsOf(site.type)) {
    if (!isForm(part, "Not") || (part.written!.expr.kind !== "subscript" && intersections.length === 0)) continue;
    if (intersections.some(({ args }) => args.includes(part))) continue;
    for (const finding of normalize(form("Intersection", [part]), module).findings)
      add({ ...finding, span: spanOf(part) });
  }
  return faulty;
}

const MISUSED_MARKER = {
  rule: "misused-marker",
  message: "the intersection marker is used as a value, but it does not exist in the output",
  help: "use it only with operands, as in `ProtocolIntersection[A, B]`, or give it another name with a plain assignment",
} as const;

/** Whether Python, or a checker that minds the order of definitions, evaluates the expression where it stands. */
export function isEvaluated({ module, imports }: Lowering, { isAnnotation, role, statement }: TypeSite): boolean {
  const isLazy = role === "declared-alias" || (role === "bound" && statement.kind !== "simple");
  return !module.isStub && !isLazy && !(isAnnotation && imports.defersAnnotations);
}

function deferred(text: string, { parent }: Rewrite, { role }: TypeSite, fields: readonly string[]): string {
  const isValue = role === "value" || role === "instance-check" || role === "base";
  return isValue && !parent ? text : inQuotes(text, fields);
}

/** Assigned without an annotation, a string makes no alias; and in a class or a function, nor does a bare name. */
function isMistakenForVariable(text: string, { role, module, statement }: TypeSite): boolean {
  const syntax = role === "alias" ? module.source.syntaxOf(statement) : undefined;
  if (syntax?.kind !== "assignment" || syntax.annotation || syntax.value?.kind === "call") return false;
  return /^["']/.test(text) || (module.scopeAround(statement).kind !== "module" && !/[[|]/.test(text));
}

/** A base may become several, which brackets around them would make a tuple. */
function removeBrackets({ edits, module }: Lowering, { statement, expr }: TypeSite): void {
  const { args } = module.source.syntaxOf(statement) as ClassSyntax;
  let group = args.find(({ value }) => contains(value, expr))!.value;
  for (; group.kind === "group"; group = group.items[0]!)
    for (const start of [group.start, group.end - 1]) edits.replace({ start, end: start + 1 }, "");
}

/** Comments between the operands are kept after the new text. */
function withComments(text: string, { module, layout }: Lowering, span: Span, needsBrackets: boolean): string {
  const { source } = module;
  const original = source.slice(span);
  const comments = original.includes("#")
    ? tokenize(original).filter((token) => token.kind === "comment" && !text.includes(token.text))
    : [];
  if (comments.length === 0) return text;
  const indent = /^[ \t]*/.exec(source.slice({ start: source.lineStart(span.start), end: span.start }))![0];
  const commented = `${text}  ${comments.map((comment) => comment.text + layout.newline + indent).join("")}`;
  return needsBrackets ? `(${commented})` : commented;
}
