/** Two swapped neighbours count as one edit. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, index) => index)];
  for (let i = 0; i < from.length; i++) {
    const [row, next] = [rows[i]!, [i + 1]];
    for (let j = 0; j < to.length; j++) {
      const swap = i > 0 && j > 0 && from[i] === to[j - 1] && from[i - 1] === to[j] ? rows[i - 1]![j - 1]! : Infinity;
      next.push(Math.min(row[j + 1]! + 1, next[j]! + 1, swap + 1, row[j]! + (from[i] === to[j] ? 0 : 1)));
    }
    rows.push(next);
  }
  return rows[from.length]![to.length]!;
}

/** The known word that was likely meant: one a few edits away, or one that the word shortens or extends. */
export function nearest(mistyped: string, known: readonly string[]): string | undefined {
  const word = mistyped.toLowerCase().replaceAll("_", "-");
  const near = known.flatMap((other) => {
    const edits = editDistance(word, other);
    if (word.length >= 3 && other.includes(word)) return { other, distance: edits / 4 };
    return edits <= Math.max(1, word.length / 3) || word.startsWith(other) ? { other, distance: edits } : [];
  });
  return near.sort((a, b) => a.distance - b.distance)[0]?.other;
}
