import { movedDiagnostic, type Diagnostic, type Location } from "../../diagnostic.ts";
import type { Span } from "../../syntax/statement.ts";
import type { Text } from "./text.ts";

/** The run of whole lines in which two versions of a text differ. */
export class Difference {
  readonly before: Span;
  readonly after: Span;
  /** The first and last of these lines in the earlier version, from 0. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly addedLines: number;

  constructor(earlier: Text, later: Text) {
    const [a, b] = [earlier.content, later.content];
    const shorter = Math.min(a.length, b.length);
    let [head, tail] = [0, 0];
    while (head < shorter && a[head] === b[head]) head++;
    while (head + tail < shorter && a[a.length - tail - 1] === b[b.length - tail - 1]) tail++;
    this.firstLine = Math.min(earlier.lineOf(head), later.lineOf(head));
    this.lastLine = earlier.lineOf(a.length - tail);
    this.before = { start: earlier.line(this.firstLine).start, end: earlier.line(this.lastLine).end };
    this.after = { start: this.before.start, end: this.before.end + b.length - a.length };
    this.addedLines = later.lineOf(this.after.end) - this.lastLine;
  }

  touches({ start, end }: Span): boolean {
    return start <= this.before.end && end >= this.before.start;
  }

  touchesLines({ line, endLine }: Omit<Location, "file">): boolean {
    return line - 1 <= this.lastLine && endLine - 1 >= this.firstLine;
  }

  /** Where an offset outside the changed lines is now. */
  moveOffset(offset: number): number {
    return offset > this.before.end ? offset + this.after.end - this.before.end : offset;
  }

  /** A diagnostic of the changed file, at its new lines. */
  moveDiagnostic(diagnostic: Diagnostic): Diagnostic {
    return movedDiagnostic(diagnostic, diagnostic.file, (line) =>
      line - 1 > this.lastLine ? line + this.addedLines : line,
    );
  }
}
