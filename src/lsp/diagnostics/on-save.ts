import { lowerForCheck, type CheckPlan } from "../../checkers/check.ts";
import { scopeOf } from "../../checkers/scope/scope.ts";
import type { Diagnostic } from "../../diagnostic.ts";
import { UsageError } from "../../system/errors.ts";
import { Difference } from "./difference.ts";
import { textOnDisk, Text, type Encoding } from "../documents/text.ts";

/** The findings of the checkers that do not run as a server. They come from `check`, on the saved files. */
export class SavedFindings {
  private byFile = new Map<string, { text: Text; diagnostics: Diagnostic[] }>();
  private running: AbortController | undefined;

  get files(): string[] {
    return [...this.byFile.keys()];
  }

  has(file: string): boolean {
    return this.byFile.has(file);
  }

  /** The findings for a file's current text. Each moves with its line, and goes when that line is edited. */
  in(file: string, current: Text): Diagnostic[] {
    const saved = this.byFile.get(file);
    if (!saved) return [];
    const text = new Text(current.content.replace(/\r\n?/g, "\n"));
    if (text.content === saved.text.content) return saved.diagnostics;
    const difference = new Difference(saved.text, text);
    return saved.diagnostics
      .filter((each) => !difference.touchesLines(each))
      .map((each) => difference.moveDiagnostic(each));
  }

  /** Runs the checkers, and stops any earlier run. Resolves with false if a later run stops this one. */
  async check(plan: CheckPlan, encoding: Encoding): Promise<boolean> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    const result = await lowerForCheck(
      plan,
      scopeOf(plan),
    )(signal).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (!result || signal.aborted) return false;
    const failure = result.verdicts.find((verdict) => verdict.failure && verdict.diagnostics.length === 0)?.failure;
    if (failure) throw new UsageError(failure);
    this.byFile = new Map();
    for (const diagnostic of result.verdicts.flatMap(({ diagnostics }) => diagnostics)) {
      const { file } = diagnostic;
      if (!this.byFile.has(file)) this.byFile.set(file, { text: textOnDisk(file, encoding), diagnostics: [] });
      this.byFile.get(file)!.diagnostics.push(diagnostic);
    }
    return true;
  }
}
