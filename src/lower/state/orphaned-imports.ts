// An import loses its last use when lowering writes a type without it, as for an alias that is spelled out.
import { searchFor } from "../../analyze/search/name-search.ts";
import type { Module } from "../../resolve/module.ts";
import { boundName } from "../../resolve/scope.ts";
import type { ImportedName } from "../../syntax/ast.ts";
import { contains, statementAt, type Statement } from "../../syntax/statement.ts";
import type { Edits } from "../text/edits.ts";
import type { Layout } from "../text/layout.ts";
import { removeItems } from "../text/list-items.ts";

const NAME = /(?<![\w.\u0080-\uffff])[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;
/** A comment, or the title of a class that is made by a call. */
const PROSE = /#.*|"[^"]*"(?=, \(\), )/g;

const namesIn = (text: string): string[] => text.replace(PROSE, "").match(NAME) ?? [];

/** The names that the module imports, and that only replaced text mentions. */
export function orphanedImports(module: Module, layout: Layout, generated: readonly string[]): string[] {
  const { edits, lines, removed } = layout.pending;
  const { source, scope } = module;
  const isCode = (offset: number) => {
    const statement = statementAt(source.root, offset);
    return statement !== undefined && statement.kind !== "import" && !source.isDocstring(statement);
  };
  const replaced = [...edits, ...removed].filter(({ start, end }) => start < end && isCode(start));
  const written = new Set([...generated, ...lines, ...edits.map(({ text }) => text)].flatMap(namesIn));
  const isStillUsed = (name: string) =>
    searchFor(name)
      .offsetsIn(source)
      .some(
        (start) =>
          isCode(start) &&
          source.charAt(start - 1) !== "." &&
          !replaced.some((edit) => contains(edit, { start, end: start + 1 })),
      );
  // The import of a marker is removed, alone or with its statement.
  const isRemoved = (statement: Statement, name: string) =>
    removed.has(statement) ||
    edits.some((edit) => contains(statement, edit) && namesIn(source.slice(edit)).includes(name));
  const isImported = (name: string) =>
    scope.bindingsOf(name).some(({ kind, statement }) => kind === "import" && !isRemoved(statement, name));
  return [...new Set(replaced.flatMap((edit) => namesIn(source.slice(edit))))].filter(
    (name) => !written.has(name) && isImported(name) && !isStillUsed(name),
  );
}

/** Takes names out of a stub's imports, unless it exports them, as `import a as a` does. */
export function removeImports(module: Module, names: readonly string[], layout: Layout, edits: Edits): void {
  const { source, scope } = module;
  const earlier = edits.finish();
  const isOrphan = (item: ImportedName) => names.includes(boundName(item)) && item.alias !== item.name;
  const isGone = (item: ImportedName) => isOrphan(item) || earlier.some((edit) => contains(edit, item));
  for (const statement of new Set(names.flatMap((name) => scope.bindingsOf(name)).map((one) => one.statement))) {
    const syntax = source.syntaxOf(statement);
    if (syntax.kind !== "import" || !syntax.names.some(isOrphan)) continue;
    if (syntax.names.every(isGone)) layout.remove(statement);
    else removeItems(source, edits, syntax.names, syntax.names.filter(isGone));
  }
}
