/** Python's C3 order for a class with these lines of ancestors, each led by a base; undefined if there is none. */
export function linearize<Entry extends { cls: object }>(lines: readonly (readonly Entry[])[]): Entry[] | undefined {
  if (lines.length === 1) return [...lines[0]!];
  const queues = [...lines, lines.map((line) => line[0]!)].map((line) => line.toReversed());
  // For each class, in how many queues something stands before it.
  const waiting = new Map<object, number>();
  const count = ({ cls }: Entry, change: number) => waiting.set(cls, (waiting.get(cls) ?? 0) + change);
  for (const queue of queues) for (let index = 0; index < queue.length - 1; index++) count(queue[index]!, 1);
  const order: Entry[] = [];
  for (;;) {
    const next = queues.find((queue) => queue.length > 0 && !waiting.get(queue.at(-1)!.cls))?.at(-1);
    if (!next) return queues.every((queue) => queue.length === 0) ? order : undefined;
    order.push(next);
    for (const queue of queues) {
      if (queue.at(-1)?.cls !== next.cls) continue;
      queue.pop();
      if (queue.length > 0) count(queue.at(-1)!, -1);
    }
  }
}
