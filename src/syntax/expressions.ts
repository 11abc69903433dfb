// Turns Lezer's expression nodes into the small tree of ast.ts.
import type { Argument, Compound, Comprehension, Expr, Loop, Name } from "./ast.ts";
import { identifier } from "./identifiers.ts";
import type { Node } from "./lezer.ts";
import { quoteAt } from "./strings.ts";

const LEAVES = new Set(["VariableName", "Number", "String", "None", "Boolean", "Ellipsis"]);
const HOLDERS = new Set(["FormatString", "ContinuedString", "FormatReplacement", "FormatSpec", "Slice"]);

const COMPOUNDS: Record<string, Compound["kind"]> = {
  ConditionalExpression: "conditional",
  SetExpression: "set",
  FormatString: "fstring",
};
const COMPREHENSIONS: Record<string, Comprehension["builds"]> = {
  ArrayComprehensionExpression: "list",
  SetComprehensionExpression: "set",
  DictionaryComprehensionExpression: "dict",
  ComprehensionExpression: "generator",
};

export const isExpression = ({ name }: Node): boolean =>
  LEAVES.has(name) || name.endsWith("Expression") || HOLDERS.has(name);

export const toName = (node: Node): Name => ({
  kind: "name",
  id: identifier(node.text),
  start: node.start,
  end: node.end,
});

/** The expressions among sibling nodes; a star before one becomes its operator. */
export function toExpressions(nodes: readonly Node[]): Expr[] {
  const items: Expr[] = [];
  nodes.forEach((node, index) => {
    if (!isExpression(node)) return;
    const [operand, before] = [toExpression(node), nodes[index - 1]];
    const starred = before?.name === "*" || before?.name === "**";
    items.push(
      starred ? { kind: "unary", operator: before.name, operand, start: before.start, end: node.end } : operand,
    );
  });
  return items;
}

/** The expressions of a comma-separated list without brackets, as one. */
export function toBareTuple(nodes: readonly Node[]): Expr {
  const items = toExpressions(nodes);
  if (!nodes.some((node) => node.name === ",")) return items[0]!;
  return { kind: "tuple", items, start: nodes[0]!.start, end: nodes.at(-1)!.end };
}

/** Cuts sibling nodes at a separator, and drops empty parts. */
export function split(nodes: readonly Node[], separator: string): Node[][] {
  const parts: Node[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) parts.push([]);
    else parts.at(-1)!.push(node);
  }
  return parts.filter((part) => part.length > 0);
}

export function toArguments(list: Node): Argument[] {
  const inner = list.children.slice(1, -1);
  const isGenerator = list.child("for") !== undefined;
  return (isGenerator ? [inner] : split(inner, ",")).map((nodes) => {
    const { 0: first, 1: second, 2: third } = nodes as [Node, Node?, Node?];
    const { start } = first;
    const { end } = nodes.at(-1)!;
    if (isGenerator) return { start, end, value: toComprehension(nodes, { start, end }, "generator") };
    if (third && second!.text === "=")
      return { start, end, value: toExpression(third), keyword: identifier(first.text) };
    if (third) return { start, end, value: toBinary(nodes) };
    return { start, end, value: toExpression(second ?? first), unpacked: first.text.startsWith("*") };
  });
}

export function toExpression(node: Node): Expr {
  const { start, end, children } = node;
  const first = children[0]!;
  switch (node.name) {
    case "VariableName":
      return node.text === "yield" ? compound("yield", node, []) : toName(node);
    case "Number":
    case "None":
    case "Boolean":
    case "Ellipsis":
      return { kind: "constant", text: node.text, start, end };
    case "String":
      return toText(node, [node]);
    case "ContinuedString":
      return node.child("FormatString") ? compound("other", node, toExpressions(children)) : toText(node, children);
    case "MemberExpression": {
      const object = toExpression(first);
      const property = node.child("PropertyName");
      if (property) return { kind: "attribute", object, name: identifier(property.text), start, end };
      return { kind: "subscript", object, items: toExpressions(node.child("Subscript")!.children), start, end };
    }
    case "CallExpression":
      return { kind: "call", callee: toExpression(first), args: toArguments(children[1]!), start, end };
    case "BinaryExpression":
    case "NamedExpression":
      return toBinary(children);
    case "UnaryExpression":
    case "AwaitExpression":
      return { kind: "unary", operator: first.text, operand: toExpression(children[1]!), start, end };
    case "ParenthesizedExpression":
      return { kind: "group", items: toExpressions(children), start, end };
    case "TupleExpression":
      return { kind: "tuple", items: toExpressions(children), start, end };
    case "ArrayExpression":
      return { kind: "list", items: toExpressions(children), start, end };
    case "DictionaryExpression":
      return { kind: "dict", items: toExpressions(children), start, end };
    case "LambdaExpression": {
      const parameters = split(node.child("ParamList")?.children ?? [], ",");
      const defaults = parameters.flatMap((nodes) => toExpressions(nodes).slice(1));
      const locals = parameters.flatMap((nodes) => nodes.find(isExpression)?.text ?? []);
      return { ...compound("lambda", node, [...defaults, ...toExpressions(children)]), locals };
    }
    case "YieldExpression":
    case "YieldStatement":
      return compound("yield", node, toExpressions(children));
    default:
      if (node.name in COMPREHENSIONS) return toComprehension(children, node, COMPREHENSIONS[node.name]!);
      return compound(
        COMPOUNDS[node.name] ?? (node.child("FormatSelfDoc") ? "field" : "other"),
        node,
        toExpressions(children),
      );
  }
}

function compound(kind: Compound["kind"], { start, end }: Pick<Node, "start" | "end">, items: Expr[]): Compound {
  return { kind, items, locals: [], start, end };
}

function toBinary(nodes: readonly Node[]): Expr {
  const [left, right] = [toExpression(nodes[0]!), toExpression(nodes.at(-1)!)];
  return { kind: "binary", operator: nodes[1]!.text, left, right, start: left.start, end: right.end };
}

function toComprehension(
  nodes: readonly Node[],
  { start, end }: Pick<Node, "start" | "end">,
  builds: Comprehension["builds"],
): Comprehension {
  const locals: string[] = [];
  let inTarget = false;
  for (const node of nodes) {
    if (node.name === "for" || node.name === "in") inTarget = node.name === "for";
    else if (inTarget) locals.push(...(node.text.match(/[\p{ID_Continue}]+/gu) ?? []));
  }
  const items = toExpressions(nodes);
  const between = (from: number, to: number) => items.filter((item) => item.start >= from && item.start < to);
  const [fors, ins] = ["for", "in"].map((keyword) => nodes.filter(({ name }) => name === keyword)) as [Node[], Node[]];
  const loops = fors.map((keyword, index): Loop => {
    const divider = ins[index]!.start;
    return { targets: between(keyword.start, divider), iterable: between(divider, end)[0]! };
  });
  return { kind: "comprehension", builds, elements: between(start, fors[0]!.start), loops, items, locals, start, end };
}

function toText(node: Node, parts: readonly Node[]): Expr {
  const { start, end } = node;
  let content = "";
  let contentStart = start;
  let outerQuote = "";
  for (const part of parts) {
    const prefix = /^\w*/.exec(part.text)![0];
    if (/b/i.test(prefix)) return { kind: "constant", text: node.text, start, end };
    const quote = quoteAt(part.text, prefix.length);
    const opening = prefix.length + quote.length;
    if (!outerQuote) [outerQuote, contentStart] = [quote, part.start + opening];
    const body = part.text.slice(opening, -quote.length);
    content = content.padEnd(part.start + opening - contentStart) + (/r/i.test(prefix) ? body : blankEscapes(body));
  }
  return { kind: "string", quote: outerQuote, content, contentStart, start, end };
}

function blankEscapes(body: string): string {
  let opening = false;
  return body.replace(/\\(?:\r\n|[^])/g, (escape) => {
    const char = escape[1]!;
    if (char !== '"' && char !== "'") return "nt\r\n".includes(char) ? " ".repeat(escape.length) : escape;
    opening = !opening;
    return opening ? ` ${char}` : `${char} `;
  });
}
