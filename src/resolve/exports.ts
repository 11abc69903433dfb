import { childrenOf, dottedName, valuesOf, type Expr } from "../syntax/ast.ts";
import { statementsIn, type Statement } from "../syntax/statement.ts";
import { isHiddenFromCheckers } from "./conditions.ts";
import type { Module } from "./module.ts";
import { lookUp, resolve } from "./names.ts";
import { wordsIn } from "./targets.ts";

/** Most lists are plain, and long enough that parsing them would show. */
const PLAIN_LIST = /^__all__ \+?= [[(]((?:\s*"\w+",)*\s*(?:"\w+"\s*)?)[\])]$/;

const exportLists = new WeakMap<Module, Set<string> | undefined>();

/** The statements that build `__all__`. */
function exportStatements(module: Module): Statement[] {
  const { source } = module;
  return source.includes("__all__")
    ? statementsIn(source.root).filter(({ start }) => source.startsWith("__all__", start))
    : [];
}

/** Whether `from module import *` brings a name, should the module have it. */
export function isExported(module: Module, name: string): boolean {
  return exportList(module)?.has(name) ?? !name.startsWith("_");
}

/** The names in `__all__`, unless there is none or it is computed. */
function exportList(module: Module): Set<string> | undefined {
  if (exportLists.has(module)) return exportLists.get(module);
  exportLists.set(module, undefined);
  const names = new Set<string>();
  const addAll = (other: Module | undefined): boolean => {
    const list = other && exportList(other);
    for (const name of list ?? []) names.add(name);
    return list !== undefined;
  };
  const add = (expr: Expr, statement: Statement): boolean => {
    const parts = dottedName(expr);
    if (parts?.[0] === "__all__") return true;
    if (expr.kind === "string") return Boolean(names.add(expr.content.trim()));
    if (expr.kind === "attribute" && expr.name === "__all__") {
      const holder = resolve(expr.object, { module, statement });
      return holder.kind === "module" && addAll(holder.package.module);
    }
    if (expr.kind === "call" && dottedName(expr.callee)?.at(-1) === "remove") return true;
    return !parts && expr.kind !== "comprehension" && childrenOf(expr).every((child) => add(child, statement));
  };
  const addFrom = (statement: Statement): boolean => {
    const listed = PLAIN_LIST.exec(module.source.slice(statement))?.[1];
    for (const name of wordsIn(listed ?? "")) names.add(name);
    return listed !== undefined || valuesOf(module.source.syntaxOf(statement)).every((expr) => add(expr, statement));
  };
  const statements = exportStatements(module).filter((statement) => !isHiddenFromCheckers({ module, statement }));
  const imported = lookUp("__all__", module.scope).find((binding) => binding.kind === "import");
  const isKnown =
    (imported?.kind === "import"
      ? addAll(module.loader.import(imported.from ?? ".", module)?.module)
      : statements.length > 0) && statements.every(addFrom);
  exportLists.set(module, isKnown ? names : undefined);
  return exportLists.get(module);
}
