import type { Span } from "./statement.ts";

/** What lowering has asked of one text. An edit that changes none of the answers cannot change the result. */
export class Reads {
  /** What the whole text was searched for. */
  readonly parts = new Set<string>();
  readonly patterns = new Set<RegExp>();
  /** False while all that is known of the text is that it lacks the `parts`. */
  hasLearntMore = false;
  private marks: Uint8Array | undefined;

  /** The text has at most `capacity` characters. */
  constructor(private readonly capacity: number) {}

  mark(start: number, end: number): void {
    (this.marks ??= new Uint8Array(this.capacity + 1)).fill(1, Math.max(start, 0), Math.min(end, this.capacity));
  }

  /** The stretches that were looked at, in order. */
  get spans(): Span[] {
    const { marks } = this;
    const spans: Span[] = [];
    for (let start = marks?.indexOf(1) ?? -1; start >= 0; start = marks!.indexOf(1, spans.at(-1)!.end))
      spans.push({ start, end: marks!.indexOf(0, start) });
    return spans;
  }
}
