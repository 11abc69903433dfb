// Rewrites one type expression of the user's.
import { checkBound } from "../analyze/binders.ts";
import { normalize, problemsOf } from "../analyze/normalize.ts";
import type { Problem } from "../analyze/problem.ts";
import type { Use } from "../analyze/uses.ts";
import { intersectionsIn } from "../analyze/value-level.ts";
import { spanIn } from "../resolve/module.ts";
import { contains, type Span } from "../syntax/statement.ts";
import { tokenize } from "../syntax/tokens.ts";
import { form, isForm, partsOf, type Type } from "../types/model.ts";
import type { Lowering } from "./lowering.ts";
import { inQuotes } from "./quotes.ts";
import { isBlocking } from "./report.ts";
import { atTop, Speller, type Rewrite } from "./speller.ts";
import type { Stance } from "./strategy.ts";

export function rewriteUse(lowering: Lowering, use: Use): void {
  const { edits, module } = lowering;
  if (use.type.kind === "instance" && use.type.args.length === 0) return;
  const faulty = reportProblems(lowering, use);
  const quotedUnions = new Set<Span>();
  const rewrites = new Speller(lowering, use, use.expr, { use }).rewritesIn(use.type, atTop(stanceOf(use)));
  for (const rewrite of rewrites) {
    const { expr, quotes } = rewrite.part.written!;
    const speller = new Speller(lowering, use, expr, { use, quotes });
    let text = faulty.some((span) => contains(span, expr))
      ? speller.typing("Any")
      : speller.spell(rewrite.part, rewrite.position);
    if (speller.isLate && quotes.length === 0 && isEvaluated(lowering, use)) {
      const union = isForm(rewrite.parent, "Union") && rewrite.parent!.written!.expr;
      if (union && union.kind === "binary") quotedUnions.add(union);
      else text = deferred(text, rewrite, use);
    }
    if (!rewrite.parent && isMistakenForVariable(text, use)) text = `${speller.typing("Union")}[${text}, ${text}]`;
    if (text !== module.source.slice(expr)) edits.replace(expr, withComments(text, lowering, expr));
  }
  // A string cannot be an operand of `|`, so the whole union is quoted.
  for (const union of quotedUnions) edits.replace(union, inQuotes(edits.render(union), []));
  for (const span of faulty) edits.replace(span, lowering.imports.typing("Any", use));
}

function stanceOf({ role, parameter, type }: Use): Stance {
  if (role === "parameter") return parameter?.kind === "kwargs" ? "store" : "accept";
  if (role === "cast") return "seen";
  if (role === "instance-check" || role === "base") return "value";
  return role === "result" || (role === "variable" && !isForm(type, "TypeAlias")) ? "held" : "store";
}

/** Returns the spans that must become `Any` for a reason that only the place shows. */
function reportProblems({ report, module }: Lowering, use: Use): Span[] {
  const faulty: Span[] = [];
  const add = (problem: Problem) => {
    report.add(problem);
    if (isBlocking(problem)) faulty.push(problem.span);
  };
  const spanOf = (type: Type) => spanIn(module, type.written!.expr);
  const intersections = intersectionsIn(use.type);
  for (const intersection of intersections) {
    const span = spanOf(intersection);
    if (intersection.args.length === 0 && !use.isAnnotation && use.role !== "cast") add({ ...MISUSED_MARKER, span });
    else for (const problem of problemsOf(intersection)) report.add(problem);
    for (const finding of checkBound(intersection, use)) add({ ...finding, span });
  }
  for (const part of partsOf(use.type)) {
    if (!isForm(part, "Not") || part.written!.expr.kind !== "subscript") continue;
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
function isEvaluated({ module, imports }: Lowering, { isAnnotation, role, statement }: Use): boolean {
  const isLazy = role === "declared-alias" || (role === "bound" && statement.kind !== "simple");
  return !module.isStub && !isLazy && !(isAnnotation && imports.defersAnnotations);
}

function deferred(text: string, { parent }: Rewrite, { role }: Use): string {
  const isValue = role === "value" || role === "instance-check" || role === "base";
  return isValue && !parent ? text : inQuotes(text, []);
}

/** Assigned without an annotation, a string makes no alias; and in a class or a function, nor does a bare name. */
function isMistakenForVariable(text: string, { role, module, statement }: Use): boolean {
  const syntax = role === "alias" ? module.source.syntaxOf(statement) : undefined;
  if (syntax?.kind !== "assignment" || syntax.annotation || syntax.value?.kind === "call") return false;
  return /^["']/.test(text) || (module.scopeAround(statement).kind !== "module" && !/[[|]/.test(text));
}

/** Comments between the operands are kept after the new text. */
function withComments(text: string, { module, layout }: Lowering, span: Span): string {
  const { source } = module;
  const original = source.slice(span);
  const comments = original.includes("#")
    ? tokenize(original).filter((token) => token.kind === "comment" && !text.includes(token.text))
    : [];
  if (comments.length === 0) return text;
  const indent = /^[ \t]*/.exec(source.text.slice(source.lineStart(span.start), span.start))![0];
  return `(${text}  ${comments.map((comment) => comment.text + layout.newline + indent).join("")})`;
}
