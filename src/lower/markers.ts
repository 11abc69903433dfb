// Removes the imports, renames and re-exports of markers, so that the output needs no marker package.
import { searchFor } from "../analyze/search/name-search.ts";
import { isMarkerHolder, isMarkerPackage, markerNamed } from "../resolve/markers.ts";
import { lookUp, meaningOf, resolve } from "../resolve/names.ts";
import { boundName, type Binding } from "../resolve/scope.ts";
import { childrenOf, valuesOf, type Expr, type ImportedName, type ImportSyntax } from "../syntax/ast.ts";
import { statementAt, type Statement } from "../syntax/statement.ts";
import type { Lowering } from "./print/lowering.ts";
import { removeItems } from "./text/list-items.ts";

const ATTRIBUTES = /[\w\u0080-\uffff]+((?:\.[\w\u0080-\uffff]+)*)/y;

/** Returns whether the statement is about markers and nothing else is to be done with it. */
export function removeMarkers(lowering: Lowering, statement: Statement): boolean {
  const { module, layout } = lowering;
  const syntax = module.source.syntaxOf(statement);
  if (syntax.kind === "import") {
    const markers = syntax.names.filter((name) => importsMarker(lowering, statement, syntax, name));
    if (markers.length === syntax.names.length) layout.remove(statement);
    else removeItems(module.source, lowering.edits, syntax.names, markers);
    return true;
  }
  if (module.source.startsWith("__all__", statement.start)) {
    for (const value of valuesOf(syntax)) removeExports(lowering, statement, value);
    return true;
  }
  const isRename =
    syntax.kind === "assignment" &&
    !syntax.annotation &&
    syntax.targets.length === 1 &&
    syntax.targets[0]!.kind === "name";
  if (!isRename || resolve(syntax.value!, { module, statement }).kind !== "marker") return false;
  layout.remove(statement);
  return true;
}

function importsMarker(
  lowering: Lowering,
  statement: Statement,
  { from }: ImportSyntax,
  imported: ImportedName,
): boolean {
  const { module, settings } = lowering;
  const path = from === undefined ? imported.name : `${from}.${imported.name}`;
  if (isMarkerPackage(path)) return true;
  const name = boundName(imported);
  if (isMarkerHolder(path, settings)) return isUsedForMarkersOnly(lowering, statement, name, path);
  const bindings =
    [imported.name, name].some((one) => lowering.project.markers.has(one)) || isMarkerHolder(from ?? "", settings)
      ? module.scopeAround(statement).bindingsOf(name)
      : [];
  return bindings.some((binding) => binding.statement === statement && meaningOf(binding).kind === "marker");
}

function isUsedForMarkersOnly({ module, settings }: Lowering, own: Statement, name: string, path: string): boolean {
  const { source } = module;
  const mentions = searchFor(name)
    .offsetsIn(source)
    .filter((offset) => {
      const statement = statementAt(source.root, offset);
      return statement && statement !== own && !source.isDocstring(statement);
    });
  const isMarker = (offset: number) =>
    markerNamed(path, source.match(ATTRIBUTES, offset)![1]!.split(".").at(-1)!, settings);
  return mentions.length > 0 && mentions.every(isMarker);
}

/** A marker that the module defines itself stays, and so does its export. */
const isRemoved = (binding: Binding): boolean => binding.kind !== "class" && meaningOf(binding).kind === "marker";

function removeExports(lowering: Lowering, statement: Statement, expr: Expr): void {
  const { module, edits, layout } = lowering;
  const isMarker = (item: Expr) =>
    item.kind === "string" &&
    lowering.project.markers.has(item.content) &&
    lookUp(item.content, module.scope).some(isRemoved);
  if (expr.kind === "call" && expr.args.some(({ value }) => isMarker(value))) return layout.remove(statement);
  if (expr.kind !== "list" && expr.kind !== "tuple")
    return childrenOf(expr).forEach((child) => removeExports(lowering, statement, child));
  const kept = expr.items.filter((item) => !isMarker(item));
  if (kept.length === expr.items.length) return;
  if (kept.length === 0) return edits.replace(expr, expr.kind === "list" ? "[]" : "()");
  if (kept.length === 1 && expr.kind === "tuple") return edits.replace(expr, `(${module.source.slice(kept[0]!)},)`);
  removeItems(module.source, edits, expr.items, expr.items.filter(isMarker));
}
