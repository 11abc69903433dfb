/** Python's C3 order for a class with these lines of ancestors, each led by a base; undefined if there is none. */
export function linearize<Entry extends { cls: object }>(lines: readonly (readonly Entry[])[]): Entry[] | undefined {
  if (lines.length === 1) return [...lines[0]!];
  let pending = [...lines, lines.map((line) => line[0]!)].filter((line) => line.length > 0);
  const order: Entry[] = [];
  while (pending.length > 0) {
    const waiting = new Set(pending.flatMap((line) => line.slice(1).map(({ cls }) => cls)));
    const next = pending.map((line) => line[0]!).find(({ cls }) => !waiting.has(cls));
    if (!next) return undefined;
    order.push(next);
    pending = pending
      .map((line) => (line[0]!.cls === next.cls ? line.slice(1) : line))
      .filter((line) => line.length > 0);
  }
  return order;
}
