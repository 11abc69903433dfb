import { countBelow } from "../sorted.ts";
import type { Span } from "./statement.ts";

/** What lowering has asked of one text. An edit that changes none of the answers cannot change the result. */
export class Reads {
  /** What the whole text was searched for. */
  readonly parts = new Set<string>();
  readonly patterns = new Set<RegExp>();
  /** Patterns of which only some matches were used: those with one of these texts in the first group. */
  readonly keys = new Map<RegExp, Set<string>>();
  /** False while all that is known of the text is that it lacks the `parts`. */
  hasLearntMore = false;
  /** The starts of the headers whose statements were listed. */
  readonly blocks: number[] = [];
  /** By the start of a function, the names that were looked up in its scope. */
  readonly names = new Map<number, Set<string>>();
  /** While it is set, stretches and blocks go unnoted. */
  isPaused = false;
  /** The stretches that were looked at, in order and apart: a start, its end, the next start, and so on. */
  readonly bounds: number[] = [];

  mark(start: number, end: number): void {
    if (this.isPaused || start >= end) return;
    const { bounds } = this;
    const first = countBelow(bounds, start);
    let last = first;
    while (last < bounds.length && bounds[last]! <= end) last++;
    // An odd count of bounds before an offset means that a stretch has it already.
    if (last === first) {
      if (first % 2 === 0) bounds.splice(first, 0, start, end);
      return;
    }
    let free = first;
    if (first % 2 === 0) bounds[free++] = start;
    if (last % 2 === 0) bounds[free++] = end;
    if (free < last) bounds.splice(free, last - free);
  }
}

/** Whether one of the stretches that `Reads.bounds` lists has a character of the span. */
export function overlapsAny(bounds: readonly number[], { start, end }: Span): boolean {
  const passed = countBelow(bounds, start + 1);
  return passed % 2 === 1 || (bounds[passed] ?? end) < end;
}
