import type { Span } from "./statement.ts";

/** More than any offset, so that a stretch is one number, which sorts by its start. */
const SCALE = 2 ** 26 + 2;

/** What lowering has asked of one text. An edit that changes none of the answers cannot change the result. */
export class Reads {
  /** What the whole text was searched for. */
  readonly parts = new Set<string>();
  readonly patterns = new Set<RegExp>();
  /** False while all that is known of the text is that it lacks the `parts`. */
  hasLearntMore = false;
  private readonly marks: number[] = [];

  mark(start: number, end: number): void {
    this.marks.push(Math.max(start, 0) * SCALE + end);
  }

  /** The stretches that were looked at, in order and apart. */
  get spans(): Span[] {
    const spans: Span[] = [];
    let last: Span | undefined;
    for (const mark of new Float64Array(this.marks).sort()) {
      const start = Math.floor(mark / SCALE);
      const end = mark - start * SCALE;
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else if (start < end) spans.push((last = { start, end }));
    }
    return spans;
  }
}
