// The state of lowering one module, shared by all strategies.
import type { Finding } from "../../analyze/meaning/problem.ts";
import type { ProjectIndex } from "../../analyze/project/project-index.ts";
import { spanIn, type Module } from "../../resolve/module.ts";
import type { Settings } from "../../settings.ts";
import type { Span } from "../../syntax/statement.ts";
import { Definitions } from "../state/definitions.ts";
import { HintPlan } from "../state/hint-plan.ts";
import { Imports, isPublished } from "../state/imports.ts";
import { Names } from "../state/names.ts";
import type { EarlierClasses, Registered } from "../state/registry.ts";
import { Report } from "../state/report.ts";
import { Edits } from "../text/edits.ts";
import { Layout } from "../text/layout.ts";
import { Output } from "../text/output.ts";
import type { Strategy } from "./strategy.ts";

export class Lowering {
  readonly edits: Edits;
  readonly layout: Layout;
  readonly names: Names;
  readonly imports: Imports;
  readonly definitions: Definitions;
  readonly report: Report;
  readonly hints: HintPlan;
  /** What is being worked on, for the report of a failure. */
  current: Span = { start: 0, end: 0 };
  readonly registered = new Map<string, Registered>();
  private readonly memos = new Map<string, unknown>();

  constructor(
    readonly module: Module,
    readonly project: ProjectIndex,
    readonly strategies: readonly Strategy[],
    /** Absent unless the module shares classes with others. */
    readonly earlierClasses: EarlierClasses | undefined,
  ) {
    this.edits = new Edits(module.source.text);
    this.layout = new Layout(module, this.edits);
    this.names = new Names(module);
    this.imports = new Imports(module, this.names, this.layout, project);
    this.definitions = new Definitions(module, this.names, this.imports);
    this.report = new Report(module);
    this.hints = new HintPlan(module, this.report);
  }

  get settings(): Settings {
    return this.module.loader.settings;
  }

  /** Whether the module already needs Python 3.12 for its type parameters. */
  get hasModernGenerics(): boolean {
    const definition =
      /^[ \t]*(?:(?:async[ \t]+)?def|class|type)[ \t]+[\w\u0080-\uffff]+(?:[ \t]*\[|(?<=type[ \t]+\S+)[ \t]*=)/gm;
    const { source } = this.module;
    return this.once("modern", () =>
      [...source.matchAll(definition)].some((match) => source.startsStatement(match.index + match[0].search(/\S/))),
    );
  }

  warn(span: Span, finding: Finding): void {
    this.report.add({ ...finding, span: spanIn(this.module, span) });
  }

  once<T>(key: string, compute: () => T): T {
    if (!this.memos.has(key)) this.memos.set(key, compute());
    return this.memos.get(key) as T;
  }

  /** Undefined if nothing changed. */
  finish(): Output | undefined {
    this.hints.commit(this.edits);
    if (isTypeCheckOnly(this.module, this.project)) this.definitions.markTypeCheckOnly();
    this.imports.commit(this.edits);
    this.definitions.commit(this.layout);
    this.layout.commit();
    const output = new Output(this.module.source, this.edits.finish());
    return output.isUnchanged ? undefined : output;
  }
}

/** Whether the module is a published stub, and no lowered module beside it can define the same classes at run time. */
function isTypeCheckOnly(module: Module, project: ProjectIndex): boolean {
  return module.isStub && isPublished(module) && !project.ask.concerns(module.file.slice(0, -1));
}
