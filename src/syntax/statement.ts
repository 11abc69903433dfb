export interface Span {
  start: number;
  end: number;
}

export const BLOCK_KINDS = [
  ...["def", "class", "if", "elif", "else", "for", "while"],
  ...["try", "except", "finally", "with", "match", "case"],
] as const;

export type StatementKind = (typeof BLOCK_KINDS)[number] | "module" | "import" | "decorator" | "return" | "simple";

/** A simple statement, or one clause of a compound statement. The span of a clause is its header, with the colon. */
export interface Statement extends Span {
  readonly kind: StatementKind;
  readonly parent: Statement | undefined;
  /** The position in the parent's body. */
  readonly index: number;
  /** Whether it has a body, which is cheaper to ask than the body itself. */
  readonly isHeader: boolean;
  readonly body: Statement[] | undefined;
  /** The offset of the last `=` outside brackets, or -1. */
  readonly equals: number;
  /** Follows a colon or a semicolon on its line. */
  readonly inline: boolean;
  /** The last statement of its body that starts at the offset or before. */
  childAt(offset: number): Statement | undefined;
}

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

export const sibling = (statement: Statement, distance: number): Statement | undefined =>
  statement.parent?.body?.[statement.index + distance];

/** Continues the compound statement of the clause before it. */
const isLaterClause = (statement: Statement | undefined): boolean =>
  statement !== undefined && ["elif", "else", "except", "finally"].includes(statement.kind);

/** All clauses of the compound statement that this one belongs to. */
export function clausesOf(statement: Statement): Statement[] {
  let first = statement;
  while (isLaterClause(first) && first.index > 0) first = sibling(first, -1)!;
  const clauses = [first];
  for (let next = sibling(first, 1); next && isLaterClause(next); next = sibling(next, 1)) clauses.push(next);
  return clauses;
}

/** In source order. */
export function decoratorsOf(statement: Statement): Statement[] {
  const decorators: Statement[] = [];
  for (let above = sibling(statement, -1); above?.kind === "decorator"; above = sibling(above, -1))
    decorators.unshift(above);
  return decorators;
}

/** The function or class that a decorator belongs to; any other statement stands for itself. */
export function decorated(statement: Statement): Statement {
  let below = statement;
  while (below.kind === "decorator" && sibling(below, 1)) below = sibling(below, 1)!;
  return below;
}

/** The end of a statement with all that is nested in it. */
export function blockEnd(statement: Statement): number {
  const last = statement.body?.at(-1);
  return last ? blockEnd(last) : statement.end;
}

/** The statements that run in a scope: its body and nested blocks, without the bodies of functions and classes. */
export function statementsIn(block: Statement, found: Statement[] = []): Statement[] {
  for (const statement of block.body ?? []) {
    found.push(statement);
    if (statement.isHeader && statement.kind !== "def" && statement.kind !== "class") statementsIn(statement, found);
  }
  return found;
}

export function descendantsOf(block: Statement): Statement[] {
  return (block.body ?? []).flatMap((statement) => [statement, ...descendantsOf(statement)]);
}

/** The statement in `block`'s own body that is, or holds, the given one. */
export function childOf(block: Statement, statement: Statement): Statement | undefined {
  let child: Statement | undefined = statement;
  while (child && child.parent !== block) child = child.parent;
  return child;
}

export function statementAt(block: Statement, offset: number): Statement | undefined {
  const candidate = block.childAt(offset);
  return candidate && (offset < candidate.end ? candidate : statementAt(candidate, offset));
}
