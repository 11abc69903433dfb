import type { Span } from "./statement.ts";

/** What lowering has asked of one text. An edit that changes none of the answers cannot change the result. */
export class Reads {
  /** What the whole text was searched for. */
  readonly parts = new Set<string>();
  readonly patterns = new Set<RegExp>();
  /** False while all that is known of the text is that it lacks the `parts`. */
  hasLearntMore = false;
  /** The starts of the headers whose statements were listed. */
  readonly blocks: number[] = [];
  /** By the start of a function, the names that were looked up in its scope. */
  readonly names = new Map<number, Set<string>>();
  /** While it is set, stretches and blocks go unnoted. */
  isPaused = false;
  /** The stretches that were looked at, in order and apart. */
  readonly spans: Span[] = [];

  mark(start: number, end: number): void {
    if (this.isPaused || start >= end) return;
    const { spans } = this;
    let first = 0;
    for (let high = spans.length; first < high;) {
      const middle = (first + high) >> 1;
      if (spans[middle]!.end < start) first = middle + 1;
      else high = middle;
    }
    const span = spans[first];
    if (!span || end < span.start) return void spans.splice(first, 0, { start, end });
    span.start = Math.min(span.start, start);
    span.end = Math.max(span.end, end);
    while ((spans[first + 1]?.start ?? Infinity) <= span.end)
      span.end = Math.max(span.end, spans.splice(first + 1, 1)[0]!.end);
  }
}
