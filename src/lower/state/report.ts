// Collects a module's diagnostics, and applies the user's severities and ignore comments.
import { isFatal, type Problem } from "../../analyze/meaning/problem.ts";
import type { Diagnostic } from "../../diagnostic.ts";
import type { Module } from "../../resolve/module.ts";
import { RULES, type Severity } from "../../rules.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import { tokenize } from "../../syntax/tokens.ts";

const IGNORE_COMMENT = /#\s*protomerge:\s*ignore(?:\[([^\]\r\n]*)\]|(?![\w[-]))/g;

export class Report {
  private readonly problems = new Map<string, Problem>();

  constructor(private readonly module: Module) {}

  /** A problem of another module is left for that module to report. A place gets one `approximated` warning. */
  add(problem: Problem): void {
    const { span, rule, message } = problem;
    const key = `${span.start} ${rule} ${rule === "approximated" ? "" : message}`;
    if (span.module === this.module && !this.problems.has(key)) this.problems.set(key, problem);
  }

  get diagnostics(): Diagnostic[] {
    const inOrder = [...this.problems.values()].sort((a, b) => a.span.start - b.span.start);
    return inOrder.flatMap((problem) => {
      const { span, rule, message, help, labels = [] } = problem;
      const severity = severityOf(problem);
      const related = labels.flatMap(({ span, message }) =>
        span ? { ...sourceOf(span.module).locate(span), message } : [],
      );
      if (severity === "off") return [];
      const { source } = span.module;
      const diagnostic: Diagnostic = {
        ...source.locate(span),
        severity,
        rule,
        message,
        origin: "protomerge",
        related,
        help,
      };
      if (!problem.fix) return diagnostic;
      const { line, column, endLine, endColumn } = source.locate(problem.fix.span);
      return {
        ...diagnostic,
        fix: { title: problem.fix.title, edits: [{ line, column, endLine, endColumn, text: problem.fix.text }] },
      };
    });
  }
}

/** A line number depends on all of a module's text, and not only on its interface. */
const sourceOf = ({ loader, file, origin, source }: Module): Source =>
  origin === "stdlib" ? source : loader.sourceOf(file);

/** Whether the intersection must become `Any`. */
export const isBlocking = (problem: Problem): boolean =>
  problem.rule !== "approximated" && (isFatal(problem) || severityOf(problem) === "error");

function severityOf({ span, rule }: Problem): Severity | "off" {
  if (rule === "internal-error") return "error";
  const { source, loader } = span.module;
  const lines = { start: span.start, end: source.lineEnd(span.end) };
  const isIgnored = [...source.slice(lines).matchAll(IGNORE_COMMENT)].some(
    ({ 1: rules, index }) =>
      (rules?.split(",").some((name) => name.trim() === rule) ?? true) && isInComment(source, lines.start + index),
  );
  return isIgnored ? "off" : (loader.settings.severities[rule] ?? RULES[rule]);
}

function isInComment(source: Source, offset: number): boolean {
  const statement = statementAt(source.root, offset);
  const tokens = statement ? tokenize(source.slice(statement)) : [];
  return !tokens.some(
    ({ kind, start, end }) =>
      kind === "string" && statement!.start + start <= offset && offset < statement!.start + end,
  );
}
