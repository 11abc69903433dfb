// Lowers one module: the whole pipeline after the project has been indexed.
import type { Finding } from "../analyze/meaning/problem.ts";
import type { ProjectIndex } from "../analyze/project/project-index.ts";
import { typeSitesIn } from "../analyze/signatures/type-sites.ts";
import type { Diagnostic } from "../diagnostic.ts";
import { LimitError } from "../limits.ts";
import { spanIn, type Module } from "../resolve/module.ts";
import { findSyntaxFault } from "../syntax/faults.ts";
import { DepthError } from "../syntax/lezer.ts";
import type { Span, Statement } from "../syntax/statement.ts";
import { reportUsesAsClass } from "./class-uses.ts";
import { HINT_PASSES } from "./hint-passes.ts";
import { removeMarkers } from "./markers.ts";
import { Lowering } from "./print/lowering.ts";
import { rewriteSite } from "./rewrite-site.ts";
import type { Display } from "./state/displays.ts";
import { offersOf, type EarlierClasses, type Offer } from "./state/registry.ts";
import { Report } from "./state/report.ts";
import { STRATEGIES } from "./strategies.ts";
import type { Edit } from "./text/edits.ts";
import { InvalidOutput } from "./text/verification.ts";
import { reportIfEvaluated } from "./fails-unlowered.ts";

/** Plain data, which is kept for as long as it holds. */
export interface LoweredModule {
  diagnostics: Diagnostic[];
  /** Absent when the file stays as it is. */
  edits?: readonly Edit[];
  /** The generated classes that later modules can import. */
  offers?: Offer[];
  /** What each generated name stands for, under `uniqueNames`. */
  displays?: [name: string, display: Display][];
}

/** `earlier` is for a module that shares classes with others. */
export function lowerModule(module: Module, project: ProjectIndex, earlier?: EarlierClasses): LoweredModule {
  const { source } = module;
  let lowering: Lowering | undefined;
  try {
    const statements = project.statementsOf(module);
    let fault = findSyntaxFault(source, statements, { isThorough: false });
    if (fault) return refuse(module, fault, syntaxError(fault.message));
    if (statements.length === 0) return { diagnostics: [] };

    lowering = new Lowering(module, project, STRATEGIES, earlier);
    plan(lowering, statements);
    const output = lowering.finish();
    fault = output && findSyntaxFault(source, statements, { isThorough: true });
    if (fault) return refuse(module, fault, syntaxError(fault.message));
    const failure = project.ask.failureIn(module.file);
    if (failure !== undefined) return refuse(module, statements[0]!, internalError(failure));
    return {
      diagnostics: lowering.report.diagnostics,
      edits: output?.edits.map(({ start, end, text, origin }) => ({ start, end, text, origin })),
      offers: earlier && offersOf(lowering.registered, module),
      displays: [...lowering.names.displays],
    };
  } catch (error) {
    // A file that cannot be read is the user's to hear of, in the words of the layer that reads it.
    if (error instanceof Error && error.name === "UsageError") throw error;
    const current = lowering?.current ?? { start: 0, end: 0 };
    if (!(error instanceof RangeError))
      return refuse(module, error instanceof InvalidOutput ? error.span : current, internalError(error));
    const span = error instanceof DepthError ? { start: error.offset, end: error.offset + 1 } : current;
    const message =
      error instanceof LimitError || error instanceof DepthError
        ? error.message
        : "this code, or an alias that it names, is nested too deeply to be read";
    return refuse(module, span, { rule: "limit-exceeded", message, help: "split it into smaller parts" });
  }
}

/** Types first; then hints, unless the output is only to be run. */
function plan(lowering: Lowering, statements: readonly Statement[]): void {
  const { module, settings } = lowering;
  const remaining = statements.filter((statement) => !removeMarkers(lowering, (lowering.current = statement)));
  const typed = new Set(lowering.project.typedStatementsOf(module));
  // A method with a tracked name may override one that has an intersection.
  const found = remaining
    .filter((statement) => typed.has(statement) || statement.kind === "def")
    .flatMap((statement) => typeSitesIn({ module, statement: (lowering.current = statement) }));
  const more = STRATEGIES.flatMap((strategy) => strategy.moreSites?.(lowering, found) ?? []);
  const sites = [...new Set([...found, ...more])].sort((a, b) => a.expr.start - b.expr.start);
  const reportsEvaluated = (settings.severities["fails-unlowered"] ?? "off") !== "off";
  for (const site of sites) {
    lowering.current = site.expr;
    rewriteSite(lowering, site);
    if (reportsEvaluated) reportIfEvaluated(lowering, site);
  }
  reportUsesAsClass(lowering, sites);
  for (const strategy of STRATEGIES) strategy.declare?.(lowering, sites, remaining);
  if (settings.target === "check") for (const pass of HINT_PASSES) pass(lowering, sites, remaining);
}

const internalError = (error: unknown): Finding => ({
  rule: "internal-error",
  message: `protomerge failed here, so the file is copied unchanged: ${error instanceof Error ? error.message : String(error)}`,
  help: "this is a fault of protomerge and not of your code; please report it with this statement",
});

const syntaxError = (message: string): Finding => ({
  rule: "syntax-error",
  message,
  help: "correct the syntax; until then the file is copied unchanged",
});

/** Leaves the file as it is. */
function refuse(module: Module, span: Span, finding: Finding): LoweredModule {
  const report = new Report(module);
  report.add({ ...finding, span: spanIn(module, span) });
  return { diagnostics: report.diagnostics };
}
