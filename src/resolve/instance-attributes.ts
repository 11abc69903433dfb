// The attributes that a class's methods assign to `self`.
import { addTo } from "../lists.ts";
import { Cache, memoized } from "../memo.ts";
import { statementAt, type Statement } from "../syntax/statement.ts";
import type { Module } from "./module.ts";
import type { Scope } from "./scope.ts";

const INSTANCE_ATTRIBUTE = /self\.([\w\u0080-\uffff]+)[ \t]*(?::|=(?!=))/g;

/** The statement that starts at the offset, and the scope around its function. */
function assignmentAt(module: Module, offset: number): { statement: Statement; holder: Scope } | undefined {
  const statement = statementAt(module.source.root, offset);
  const scope = statement?.start === offset ? module.scopeAround(statement) : undefined;
  return statement && scope?.kind === "function" ? { statement, holder: scope.parent! } : undefined;
}

const assignments = new Cache<Module, string, Map<Scope, Statement[]>>();

/** In source order. */
export function assignmentsIn(body: Scope, name: string): readonly Statement[] {
  const { module } = body;
  const offsets = module.source.offsetsOf(INSTANCE_ATTRIBUTE, name);
  if (offsets.length === 0) return [];
  const byHolder = assignments.get(module, name, () => {
    const found = new Map<Scope, Statement[]>();
    for (const { statement, holder } of offsets.flatMap((offset) => assignmentAt(module, offset) ?? []))
      addTo(found, holder, statement);
    return found;
  });
  return byHolder.get(body) ?? [];
}

const namesByHolder = memoized((module: Module) => {
  const names = new Map<Scope, string[]>();
  for (const { 1: name, index } of module.source.matchAll(INSTANCE_ATTRIBUTE)) {
    const holder = assignmentAt(module, index)?.holder;
    if (holder) addTo(names, holder, name!);
  }
  return names;
});

/** In source order, with repetitions. */
export const assignedNamesIn = (body: Scope): readonly string[] => namesByHolder(body.module).get(body) ?? [];
