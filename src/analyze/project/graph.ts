// Walks of a directed graph, without recursion, since chains of imports can be long.

type Edges<Node> = (node: Node) => Iterable<Node>;

/** Each node after those that it leads to, cycles aside. Nodes in `seen` are left out, and the others are added to it. */
export function postOrder<Node>(roots: Iterable<Node>, edges: Edges<Node>, seen = new Set<Node>()): Node[] {
  const order: Node[] = [];
  const stack: { node?: Node; rest: Iterator<Node> }[] = [{ rest: roots[Symbol.iterator]() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.rest.next();
    if (next.done) {
      if (stack.length > 1) order.push(top.node!);
      stack.pop();
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      stack.push({ node: next.value, rest: edges(next.value)[Symbol.iterator]() });
    }
  }
  return order;
}

/** A number for each node: higher than that of all it leads to, and equal within a cycle. Earlier roots get lower ones. */
export function topologicalRanks<Node>(roots: Iterable<Node>, edges: Edges<Node>): Map<Node, number> {
  const order = postOrder(roots, edges);
  const sources = new Map(order.map((node) => [node, Array<Node>()]));
  for (const node of order) for (const target of edges(node)) sources.get(target)!.push(node);
  const ranks = new Map<Node, number>();
  const seen = new Set<Node>();
  for (let rank = order.length - 1; rank >= 0; rank--)
    for (const node of postOrder([order[rank]!], (one) => sources.get(one)!, seen)) ranks.set(node, rank);
  return ranks;
}
