// `import a as b` and `b = a`. The text suggests them, prose and `with` included, and scopes tell which are real.
import type { Module } from "../../resolve/module.ts";
import type { Binding } from "../../resolve/scope.ts";
import { identifier } from "../../syntax/identifiers.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import type { NameSearch } from "./name-search.ts";

export interface Rename {
  from: string;
  to: string;
  offset: number;
}

const WORD = "[\\w\\u0080-\\uffff]+";
/** The cache keeps its results while a search finds the same, so a search asks for no more names than it needs. */
const ANY_NAME = `(?!\\d|(?:None|True|False)\\b)${WORD}`;

/** Gives a function that finds the possible renames of these names in a text; without names, of any. */
export function renameFinder(names?: NameSearch): (source: Source) => Rename[] {
  const name = names ? names.key || "(?!)" : ANY_NAME;
  // Each starts with a fixed character and looks back from there, which is several times as fast as starting with a name.
  const importedAs = new RegExp(`as(?<=(?<!${WORD})(${name})[\\s\\\\]+as)[\\s\\\\]+(${WORD})`, "g");
  const assigned = new RegExp(`=(?<=^[ \\t]*(${WORD})[ \\t]*=)[ \\t]*(?:${WORD}\\.)*(${name})[ \\t]*(?:#.*)?$`, "gm");
  return (source) => [
    ...Array.from(source.matchAll(importedAs), ({ 1: from, 2: to, index }) => ({
      from: from!,
      to: to!,
      offset: index,
    })),
    ...Array.from(source.matchAll(assigned), ({ 1: to, 2: from, index }) => ({ from: from!, to: to!, offset: index })),
  ];
}

/** Undefined if it is no real rename. */
export function bindingOfRename({ to, offset }: Rename, module: Module): Binding | undefined {
  const statement = statementAt(module.source.root, offset);
  if (statement?.kind !== "import" && statement?.kind !== "simple") return undefined;
  const bindings = module.scopeAround(statement).bindingsOf(identifier(to));
  return bindings.find((binding) => binding.statement === statement);
}
