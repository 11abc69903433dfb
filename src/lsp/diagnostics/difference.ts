import { movedDiagnostic, type Diagnostic, type Location } from "../../diagnostic.ts";
import type { Text } from "../documents/text.ts";

/** The run of whole lines in which two versions of a text differ. */
export class Difference {
  /** The first and last of these lines in the earlier version, from 0. */
  private readonly firstLine: number;
  private readonly lastLine: number;
  private readonly addedLines: number;

  constructor(earlier: Text, later: Text) {
    const [a, b] = [earlier.content, later.content];
    const shorter = Math.min(a.length, b.length);
    let [head, tail] = [0, 0];
    while (head < shorter && a[head] === b[head]) head++;
    while (head + tail < shorter && a[a.length - tail - 1] === b[b.length - tail - 1]) tail++;
    this.firstLine = Math.min(earlier.lineOf(head), later.lineOf(head));
    this.lastLine = earlier.lineOf(a.length - tail);
    this.addedLines = later.lineOf(earlier.line(this.lastLine).end + b.length - a.length) - this.lastLine;
  }

  touchesLines({ line, endLine }: Omit<Location, "file">): boolean {
    return line - 1 <= this.lastLine && endLine - 1 >= this.firstLine;
  }

  /** A diagnostic of the changed file, at its new lines. */
  moveDiagnostic(diagnostic: Diagnostic): Diagnostic {
    return movedDiagnostic(diagnostic, diagnostic.file, (line) =>
      line - 1 > this.lastLine ? line + this.addedLines : line,
    );
  }
}
