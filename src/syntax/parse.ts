// Parses one statement, or the content of one string annotation.
import { memoized } from "../memo.ts";
import type * as ast from "./ast.ts";
import { isExpression, split, toArguments, toBareTuple, toExpression, toExpressions, toName } from "./expressions.ts";
import { identifier } from "./identifiers.ts";
import { parseFragment, type Node } from "./lezer.ts";
import { KEYWORD_AFTER_TARGETS, maskClause } from "./masking.ts";
import { readPlainImport } from "./plain-imports.ts";
import type { Statement } from "./statement.ts";
import { tokenize } from "./tokens.ts";

const BARE_CLAUSES = new Set(["else", "try", "finally"]);

export function parseStatement(
  source: string,
  statement: Pick<Statement, "kind" | "isHeader" | "start" | "end">,
): ast.Syntax {
  const { kind, start } = statement;
  const text = source.slice(start, statement.end);
  const plain = kind === "import" && readPlainImport(text, start);
  if (plain) return plain;
  const isDefinition = kind === "def" || kind === "class";
  const isClause = statement.isHeader && !isDefinition;
  // Brackets let an expression that began after a keyword go on over several lines.
  const readable = isDefinition
    ? `${text}0`
    : isClause
      ? maskClause(text, kind)
      : kind === "decorator"
        ? `[${text.slice(1)}]`
        : text;
  const node = parseFragment({ text, start }, readable);
  if (typeof node === "number") return { kind: "invalid", offset: node };
  if (!isClause && kind !== "decorator") return toSyntax(node);
  const items = toExpressions(node.children[0]!.children);
  return isClause ? toClause(statement, text, items) : { kind: "plain", items, targets: [] };
}

function toClause(
  { kind, start, end }: Pick<Statement, "kind" | "start" | "end">,
  text: string,
  items: ast.Expr[],
): ast.Syntax {
  const keyword = KEYWORD_AFTER_TARGETS[kind];
  const divider = keyword ? tokenize(text).find((token) => token.text === keyword && token.depth === 0) : undefined;
  // Read as a list, a header may hold too much or too little.
  const isBare = BARE_CLAUSES.has(kind);
  if (isBare && items[0]) return { kind: "invalid", offset: items[0].start };
  const lacksIterable = kind === "for" && !(divider && items.some((item) => item.start > start + divider.start));
  if ((!isBare && !items[0] && kind !== "except") || lacksIterable) return { kind: "invalid", offset: end - 1 };
  const targetsEnd = divider ? start + divider.start : end;
  return { kind: "plain", items, targets: keyword ? items.filter((item) => item.start < targetsEnd) : [] };
}

/** The expression that a string holds, with offsets in the file, if it holds one. */
export const parseForwardReference = memoized((string: ast.Text): ast.Expr | undefined => {
  const text = `(${string.content}\n)`;
  const node = parseFragment({ text, start: string.contentStart - 1 }, text);
  const group = typeof node === "number" ? undefined : toExpressions(node.children)[0];
  return group?.kind === "group" ? group.items[0] : undefined;
});

function toSyntax(node: Node): ast.Syntax {
  const { children } = node;
  switch (node.name) {
    case "FunctionDefinition": {
      const isAsync = children[0]!.name === "async";
      const parameters = toParameters(node.child("ParamList")!);
      return { kind: "function", ...toDefinition(node), isAsync, parameters, returns: annotationIn(children) };
    }
    case "ClassDefinition": {
      const argumentList = node.child("ArgList");
      const args = argumentList ? toArguments(argumentList) : [];
      return { kind: "class", ...toDefinition(node), args, argumentList: spanOf(argumentList) };
    }
    case "TypeDefinition":
      return { kind: "alias", ...toDefinition(node), value: toExpression(children.at(-1)!) };
    case "AssignStatement": {
      const parts = split(children, "AssignOp").map(toBareTuple);
      const value = node.child("AssignOp") && parts.pop();
      return { kind: "assignment", targets: parts, annotation: annotationIn(children), value };
    }
    case "ImportStatement":
      return toImport(node);
    case "YieldStatement":
      return { kind: "plain", items: [toExpression(node)], targets: [] };
    case "ReturnStatement":
      return { kind: "plain", items: children.length > 1 ? [toBareTuple(children.slice(1))] : [], targets: [] };
    default: {
      const items = toExpressions(children);
      return { kind: "plain", items, targets: node.name === "UpdateStatement" ? items.slice(0, 1) : [] };
    }
  }
}

const spanOf = (node: Node | undefined) => node && { start: node.start, end: node.end };

function annotationIn(nodes: readonly Node[]): ast.Expr | undefined {
  const annotation = nodes.find((node) => node.name === "TypeDef")?.children.find(isExpression);
  return annotation && toExpression(annotation);
}

function toDefinition(node: Node): Omit<ast.AliasSyntax, "kind" | "value"> {
  const list = node.child("TypeParamList");
  const typeParameters = list?.children.filter((child) => child.name === "TypeParam").map(toTypeParameter) ?? [];
  return { name: toName(node.child("VariableName")!), typeParameters, typeParameterList: spanOf(list) };
}

function toTypeParameter(node: Node): ast.TypeParameter {
  const name = node.child("VariableName")!;
  const stars = name.starsBefore.length;
  const kind = stars === 0 ? "TypeVar" : stars === 1 ? "TypeVarTuple" : "ParamSpec";
  const parameter = { name: identifier(name.text), kind, start: name.start - stars, end: node.end } as const;
  const tail = annotationIn(node.children);
  // Masking showed the `=` of a default to the grammar as `:`, or as `<` after a bound.
  if (node.child("TypeDef")?.text.startsWith("=")) return { ...parameter, default: tail };
  if (tail?.kind === "binary" && tail.operator === "=") return { ...parameter, bound: tail.left, default: tail.right };
  return { ...parameter, bound: tail };
}

function toParameters(list: Node): ast.Parameter[] {
  const parameters: ast.Parameter[] = [];
  let plainKind: ast.ParameterKind = "either";
  for (const nodes of split(list.children.slice(1, -1), ",")) {
    const [first, last] = [nodes[0]!, nodes.at(-1)!];
    const name = nodes.find((node) => node.name === "VariableName");
    if (first.name === "*") plainKind = "keyword";
    if (!name) continue;
    parameters.push({
      name: identifier(name.text),
      kind: first.name === "*" ? "args" : first.name === "**" ? "kwargs" : plainKind,
      annotation: annotationIn(nodes),
      default: nodes.at(-2)?.name === "AssignOp" ? toExpression(last) : undefined,
      start: first.start,
      end: last.end,
    });
  }
  const slash = findSlash(list, parameters);
  for (const parameter of parameters) if (parameter.end < slash) parameter.kind = "positional";
  return parameters;
}

/** The grammar gives `/` no node, so it is looked for between the parameters. */
function findSlash(list: Node, parameters: ast.Parameter[]): number {
  if (!list.text.includes("/")) return -1;
  const ends = [...parameters.slice(1).map((next) => next.start), list.end];
  const gapAfter = ({ end }: ast.Parameter, index: number) =>
    list.text.slice(end - list.start, ends[index]! - list.start);
  const last = parameters.find((parameter, index) => gapAfter(parameter, index).replace(/#.*/g, "").includes("/"));
  return last ? last.end + 1 : -1;
}

function toImport({ children }: Node): ast.ImportSyntax {
  const keyword = children.findIndex((child) => child.name === "import");
  const join = (nodes: readonly Node[]) => identifier(nodes.map((node) => node.text).join(""));
  const listed = children.slice(keyword + 1).filter((child) => child.name !== "(" && child.name !== ")");
  const names = split(listed, ",").map((nodes) => {
    const [path, alias] = split(nodes, "as").map(join);
    return { name: path!, alias, start: nodes[0]!.start, end: nodes.at(-1)!.end };
  });
  return { kind: "import", from: keyword > 0 ? join(children.slice(1, keyword)) : undefined, names };
}
