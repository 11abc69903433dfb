function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++)
      next.push(Math.min(row[j + 1]! + 1, next[j]! + 1, row[j]! + (from[i] === to[j] ? 0 : 1)));
    row = next;
  }
  return row[to.length]!;
}

/** The known word that is most like a mistyped one. */
export function nearest(word: string, known: readonly string[]): string {
  const distance = (other: string) => editDistance(word, other) / (other.includes(word) ? 4 : 1);
  return known.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}
