// Objects that add members when they are called. Their class's name need not appear at the call, but their own does.
import type { Module } from "../resolve/module.ts";
import { resolvePath } from "../resolve/names.ts";
import type { Binding } from "../resolve/scope.ts";
import { statementAt } from "../syntax/statement.ts";
import type { ClassDef } from "../types/class.ts";
import { memberOf, typeOfBinding } from "./infer.ts";
import type { Term } from "./vocabulary.ts";

/** The variables, attributes and parameters that are made from a class or annotated with it. */
export function holdersOf(cls: ClassDef, module: Module): Term[] {
  const { source } = module;
  const holder = new RegExp(
    `${cls.name}(?<=(\\.?)([\\w\\u0080-\\uffff]+)[ \\t]*[:=][ \\t]*["']?((?:\\w+\\.)*${cls.name}))\\b`,
    "g",
  );
  return [...source.text.matchAll(holder)].flatMap(({ 1: dot, 2: name, 3: path, index }) => {
    const statement = statementAt(source.root, index);
    const meaning = statement && resolvePath(path!.split("."), { module, statement });
    if (!statement || meaning?.kind !== "definition" || meaning.binding !== cls.binding) return [];
    const isLocal = !dot && (statement.kind === "def" || module.scopeAround(statement).kind === "function");
    const becomesAttribute = isLocal && source.text.includes(`self.${name}`);
    return { name: name!, onlyIn: isLocal && !becomesAttribute ? source : undefined };
  });
}

export function isHolder(binding: Binding, callables: readonly ClassDef[]): boolean {
  const owner = callables.length > 0 ? memberOf(typeOfBinding(binding), "__call__")?.owner : undefined;
  return owner !== undefined && callables.includes(owner);
}
