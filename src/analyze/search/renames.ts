// `import a as b` and `b = a`. The text suggests them, prose and `with` included, and scopes tell which are real.
import { memoized } from "../../memo.ts";
import type { Module } from "../../resolve/module.ts";
import type { Binding } from "../../resolve/scope.ts";
import { identifier } from "../../syntax/identifiers.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";

export interface Rename {
  from: string;
  to: string;
  offset: number;
}

const WORD = "[\\w\\u0080-\\uffff]+";
const NAME = `(?!\\d|(?:None|True|False)\\b)${WORD}`;
// Each starts with a fixed character and looks back from there, which is several times as fast as starting with a name.
const IMPORTED_AS = new RegExp(`as(?<=(?<!${WORD})(${NAME})[\\s\\\\]+as)[\\s\\\\]+(${WORD})`, "g");
const ASSIGNED = new RegExp(`=(?<=^[ \\t]*(${WORD})[ \\t]*=)[ \\t]*(?:${WORD}\\.)*(${NAME})[ \\t]*(?:#.*)?$`, "gm");

/** The possible renames in a text. */
export const renamesIn = memoized((source: Source): Rename[] => [
  ...Array.from(source.matchAll(IMPORTED_AS), ({ 1: from, 2: to, index }) => ({ from: from!, to: to!, offset: index })),
  ...Array.from(source.matchAll(ASSIGNED), ({ 1: to, 2: from, index }) => ({ from: from!, to: to!, offset: index })),
]);

/** Undefined if it is no real rename. */
export function bindingOfRename({ to, offset }: Rename, module: Module): Binding | undefined {
  const statement = statementAt(module.source.root, offset);
  if (statement?.kind !== "import" && statement?.kind !== "simple") return undefined;
  const bindings = module.scopeAround(statement).bindingsOf(identifier(to));
  return bindings.find((binding) => binding.statement === statement);
}
