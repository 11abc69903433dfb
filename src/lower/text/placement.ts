// Where a generated definition may stand: after what it names, and before its first use.
import type { Module, Place } from "../../resolve/module.ts";
import type { Binding, Scope } from "../../resolve/scope.ts";
import {
  childOf,
  clausesOf,
  decorated,
  decoratorsOf,
  sibling,
  statementsIn,
  type Statement,
} from "../../syntax/statement.ts";
import { partsOf, type Type } from "../../types/model.ts";
import type { InsertionPoint } from "./layout.ts";

/** As close before `site` as it can be, in the innermost block that binds something it needs. */
export function pointFor(site: Place, needed: readonly Binding[]): InsertionPoint {
  const { module } = site;
  let block = site.statement.parent!;
  const holdsNeeded = (candidate: Statement) =>
    candidate.kind !== "match" &&
    needed.some((binding) => childOf(candidate, binding.statement) && binding.scope === scopeOf(module, candidate));
  while (block.parent && !holdsNeeded(block)) block = block.parent;

  let index = firstOfGroup(module, childOf(block, site.statement)!).index;
  for (const binding of needed) {
    const holder = childOf(block, binding.statement);
    const last = holder && clausesOf(holder).at(-1)!;
    if (!last || last.index < index) continue;
    const next = sibling(last, 1);
    index = last.index + (next && module.source.isDocstring(next) ? 2 : 1);
  }
  return { block, index };
}

/** Right before a statement, or before the group that it belongs to. */
export const pointBefore = ({ module, statement }: Place): InsertionPoint => ({
  block: statement.parent!,
  index: firstOfGroup(module, statement).index,
});

/** The scope in which a block's statements run. */
export const scopeOf = (module: Module, block: Statement): Scope => module.scopeAround(block.body![0]!);

const groupStarts = new WeakMap<Statement, Statement>();

/** Nothing may come between clauses, between a decorator and its definition, or between overloads. */
function firstOfGroup(module: Module, member: Statement): Statement {
  const own = headOf(member);
  let head = own;
  for (let earlier; !groupStarts.has(head) && (earlier = overloadBefore(module, head));) head = earlier;
  const first = groupStarts.get(head) ?? withDecorators(head);
  if (head !== own) groupStarts.set(own, first);
  return first;
}

const headOf = (statement: Statement): Statement => clausesOf(decorated(statement))[0]!;
const withDecorators = (head: Statement): Statement => decoratorsOf(head)[0] ?? head;

function overloadBefore(module: Module, head: Statement): Statement | undefined {
  const previous = sibling(withDecorators(head), -1);
  const [name] = functionsIn(module, head);
  const isContinued = previous && name !== undefined && name !== "_" && functionsIn(module, previous).at(-1) === name;
  return isContinued ? headOf(previous) : undefined;
}

function functionsIn({ source }: Module, group: Statement): (string | undefined)[] {
  if (group.kind === "def") return [source.definedName(group)];
  const branches = ["if", "elif", "else"].includes(group.kind) ? clausesOf(group) : [];
  return branches
    .flatMap((clause) => statementsIn(clause).filter(({ kind }) => kind === "def"))
    .map((inner) => source.definedName(inner));
}

/** Whether the statement at `site` runs before the point is reached. */
export function runsBefore({ module, statement }: Place, { block, index }: InsertionPoint): boolean {
  const holder = childOf(block, statement);
  if (!holder || holder.index >= index) return false;
  const scopes = module.scopeAround(statement).chain;
  const between = scopes.slice(0, scopes.indexOf(scopeOf(module, block)));
  return !between.some(({ kind }) => kind === "function");
}

/** The statement around `site` that stands in the outermost scope from which these types can be named. */
export function outermostPlace({ module, statement }: Place, types: readonly Type[] = []): Place {
  const functions = types
    .flatMap((type) => partsOf(type))
    .flatMap((part) => (part.kind === "instance" ? (part.cls.enclosingFunction ?? []) : []));
  const scope = module.scopeAround(statement).chain.find((candidate) => functions.includes(candidate)) ?? module.scope;
  return { module, statement: childOf(scope.owner, statement)! };
}
