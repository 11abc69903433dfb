// Whether a name that a checker sees also exists when the program runs.
import { memoized } from "../memo.ts";
import { LIMITS } from "../limits.ts";
import { dottedName, type Expr } from "../syntax/ast.ts";
import { childOf, clausesOf, statementsIn, type Statement } from "../syntax/statement.ts";
import { neverRuns } from "./conditions.ts";
import { ALL_IMPORTS } from "./interface.ts";
import type { Module, Place } from "./module.ts";
import { attributeOf, lookUp, meaningOf, visibleBindings } from "./names.ts";
import type { Binding } from "./scope.ts";

/** Whether a name or dotted name has its static meaning whenever `place` runs, once its own statement has run. */
export function existsAtRuntime(reference: Expr, place: Place): boolean {
  const [root, ...attributes] = dottedName(reference) ?? [];
  if (root === undefined) return false;
  const bindings = visibleBindings(root, place);
  if (bindings.length === 0) return true;
  if (!isCertain(bindings, place) || !isRealAtItsSource(bindings[0]!)) return false;
  let holder = meaningOf(bindings[0]!);
  let dotted = holder.kind === "module" ? holder.package.name : "";
  for (const name of attributes) {
    const meaning = attributeOf(holder, name, place.module);
    const module = holder.kind === "module" ? holder.package.module : undefined;
    dotted += `.${name}`;
    if (holder.kind === "module") {
      const members = module ? lookUp(name, module.scope) : [];
      const isImported = meaning.kind === "module" && bindings.some((binding) => importsPath(binding, dotted));
      if (!isImported && (members.length === 0 || !isCertain(members) || !isRealAtItsSource(members[0]!))) return false;
      const target = meaning.kind === "module" ? meaning.package.module : module;
      // In an import cycle, the other module may be only half run.
      if (target && importsBack(target, place.module)) return false;
    }
    holder = meaning;
  }
  return true;
}

/** Whether a `del` stands between a name's binding and a place. */
export function isDeletedBefore(name: string, place: Place): boolean {
  const [binding] = visibleBindings(name, place);
  const isBetween = ({ start }: Statement) => start > binding!.statement.start && start < place.statement.start;
  return binding?.scope.deletionsOf(name).some(isBetween) ?? false;
}

/** The module that it is imported from may bind it to something else at run time. */
function isRealAtItsSource(binding: Binding, depth = 0): boolean {
  if (binding.kind !== "import" || binding.from === undefined || depth > LIMITS.nesting) return true;
  const holder = binding.module.loader.import(binding.from, binding.module)?.module;
  const bindings =
    holder && !holder.isStub && holder !== binding.module ? lookUp(binding.imported.name, holder.scope) : [];
  // What it declares only for checkers may come from its `__getattr__`, as pydantic's names do.
  const isLazy =
    holder?.scope.bindingsOf("__getattr__").length === 1 &&
    holder.scope.bindingsOf(binding.imported.name).every(neverRuns);
  return bindings.length === 0 || isLazy || (isCertain(bindings) && isRealAtItsSource(bindings[0]!, depth + 1));
}

const importsPath = (binding: Binding, dotted: string): boolean =>
  binding.kind === "import" && !neverRuns(binding) && `${binding.imported.name}.`.startsWith(`${dotted}.`);

/** Whether one of a name's bindings in a scope has run, on every path to `use`, and none stands in for checkers. */
export function isCertain(bindings: Binding[], use?: Place): boolean {
  const real = bindings.filter((binding) => binding.module.isStub || !neverRuns(binding));
  const isPlainImport = (binding: Binding) => binding.kind === "import" && binding.from === undefined;
  if (real[0] !== bindings[0] && !real.some(isPlainImport)) return false;
  return real.some((binding) => {
    const block = binding.statement.parent!;
    const isOnPath = (outer: typeof block) => outer === binding.scope.owner || (use && childOf(outer, use.statement));
    if (binding.kind === "typeParameter" || isOnPath(block)) return true;
    const clauses = clausesOf(block).filter((clause) => clause.kind !== "finally");
    const isExhaustive =
      clauses.at(-1)?.kind === "except" || (clauses[0]?.kind === "if" && clauses.at(-1)?.kind === "else");
    const defines = (clause: typeof block) =>
      real.some((other) => other.statement.parent === clause && (other.kind === "import" || other.kind === "class"));
    return isExhaustive && clauses.every(defines) && Boolean(block.parent && isOnPath(block.parent));
  });
}

/** Whether running `start` may import `target`. */
export const importsBack = (start: Module, target: Module): boolean =>
  start.origin === "project" && (start === target || reaches(importsOf(start), target));

/** Whether `target` has been imported once these statements have run. */
export const isImportedBy = (module: Module, statements: readonly Statement[], target: Module): boolean =>
  reaches(projectImports(module, statements), target);

function reaches(start: Module[], target: Module): boolean {
  if (start.length === 0) return false;
  const reached = new Set(start);
  for (const module of reached) {
    if (module === target) return true;
    for (const next of importsOf(module)) reached.add(next);
  }
  return false;
}

const importsOf = memoized((module: Module) => {
  module.askedNames?.add(ALL_IMPORTS);
  return projectImports(module, statementsIn(module.source.root));
});

function projectImports(module: Module, statements: readonly Statement[]): Module[] {
  const names = statements.flatMap((statement) => {
    const syntax =
      statement.kind === "import" && !neverRuns({ module, statement }) && module.source.syntaxOf(statement);
    if (!syntax || syntax.kind !== "import") return [];
    const { from } = syntax;
    if (from === undefined) return syntax.names.map(({ name }) => name);
    return [from, ...syntax.names.map(({ name }) => (from.endsWith(".") ? from + name : `${from}.${name}`))];
  });
  return names
    .flatMap((name) => module.loader.import(name, module)?.module ?? [])
    .filter(({ origin }) => origin === "project");
}
