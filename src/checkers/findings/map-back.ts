import path from "node:path";
import type { Diagnostic, Location } from "../../diagnostic.ts";
import type { BuiltFile } from "../../output/result.ts";
import { readLines, splitLines } from "../../input/lines.ts";
import { withCaseOnDisk } from "../../system/paths.ts";
import { adviceFor } from "./advice.ts";
import type { Finding, LineAndColumn } from "../adapters/checker.ts";
import { columnOfIndex, indexOfColumn } from "./columns.ts";
import type { Mirror } from "../mirror/mirror.ts";
import { compare, SourcePositions } from "./source-positions.ts";

/** A file that the checker spoke of. */
interface Subject {
  file: string;
  seen: readonly string[];
  source: readonly string[];
  origins: SourcePositions | undefined;
}

interface Context {
  origin: string;
  mirror: Mirror;
  /** The folder in the mirror that the checker ran in. */
  folder: string;
  /** Where a finding goes that names no file. */
  fallback: string;
  lowered: ReadonlyMap<string, BuiltFile["lowered"]>;
  respell(message: string): string;
}

/** Turns a checker's findings on the mirror into diagnostics on the user's files. None is lost on the way. */
export class BackMapper {
  private readonly subjects = new Map<string, Subject>();

  constructor(private readonly context: Context) {}

  linesOf(file: string): readonly string[] {
    return this.subject(file).seen;
  }

  originsOf(file: string): SourcePositions | undefined {
    return this.subject(file).origins;
  }

  /** The user's file that a name in a finding stands for. */
  fileOf(name: string): string {
    return this.subject(name).file;
  }

  /** The text of a finding's line, if protomerge wrote all of it. */
  generatedLine({ file, start }: Finding): string | undefined {
    if (!file || !start) return undefined;
    const { origins, seen } = this.subject(file);
    return origins?.isGenerated(start.line) ? seen[start.line - 1] : undefined;
  }

  /** Whether protomerge wrote all that a finding covers of its first line. */
  isGenerated({ file, start, end, unit }: Finding): boolean {
    if (!file || !start) return false;
    const { origins, seen } = this.subject(file);
    const index = ({ column }: LineAndColumn) => indexOfColumn(seen[start.line - 1] ?? "", column, unit);
    return origins?.isGenerated(start.line, index(start), end?.line === start.line ? index(end) : Infinity) ?? false;
  }

  /** Puts the user's paths and spelling into the checker's text. */
  reword(text: string): string {
    return this.context.respell(this.context.mirror.withOriginalPaths(text));
  }

  diagnostics(findings: readonly Finding[]): Diagnostic[] {
    // Generated code may repeat an expression, and with it a finding. What the checker itself repeats stays.
    const firstSeenAt = new Map<string, string>();
    return findings.flatMap((finding) => {
      const diagnostic = this.diagnostic(finding);
      const [identity, place] = [JSON.stringify(diagnostic), JSON.stringify([finding.start, finding.end])];
      if (!firstSeenAt.has(identity)) firstSeenAt.set(identity, place);
      return firstSeenAt.get(identity) === place ? [diagnostic] : [];
    });
  }

  private diagnostic(finding: Finding): Diagnostic {
    const subject = this.subject(finding.file || this.context.fallback);
    const message = this.reword(finding.message).replace(/(?<=defined on line )\d+/g, (line) =>
      String(subject.origins?.startOf({ line: Number(line), column: 0 }).line ?? line),
    );
    const { severity, rule } = finding;
    const { origin } = this.context;
    return { ...locate(finding, subject), severity, rule, message, origin, related: [], ...adviceFor(message) };
  }

  private subject(name: string): Subject {
    let subject = this.subjects.get(name);
    if (subject) return subject;
    const { mirror, folder, lowered } = this.context;
    const place = withCaseOnDisk(path.resolve(folder, name));
    const original = mirror.originalOf(place);
    const file = original ?? place;
    const output = original === undefined ? undefined : lowered.get(original);
    const source = readLines(file);
    const seen = output ? splitLines(output.code) : source;
    subject = { file, seen, source, origins: output && new SourcePositions(output.mappings, seen, source) };
    this.subjects.set(name, subject);
    return subject;
  }
}

function locate({ start, end, unit }: Finding, { file, seen, source, origins }: Subject): Location {
  if (!start) return { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  const last = end && compare(end, start) > 0 ? end : start;
  // A file that cannot be read offers nothing to count in.
  if (start.line > seen.length) {
    const [column, endColumn] = [Math.max(start.column, 0) + 1, Math.max(last.column, 0) + 1];
    const line = origins?.startOf(start).line ?? start.line;
    return { file, line, column, endLine: line + last.line - start.line, endColumn };
  }

  const indexed = ({ line, column }: LineAndColumn) => ({
    line,
    column: indexOfColumn(seen[line - 1] ?? "", column, unit),
  });
  const isWholeLine = start.column < 0;
  const from = indexed({ line: start.line, column: Math.max(start.column, 0) });
  const to = indexed(isWholeLine ? { line: start.line, column: Infinity } : last);
  const [begin, finish] = origins?.spanOf(from, to) ?? [from, to];
  const columnOf = ({ line, column }: LineAndColumn) => columnOfIndex(source[line - 1] ?? "", column);
  return { file, line: begin.line, column: columnOf(begin), endLine: finish.line, endColumn: columnOf(finish) };
}
