// Finds members by name alone, for a value whose class is not evident.
import type { Module, Place } from "../../resolve/module.ts";
import type { Source } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/statement.ts";
import { searchFor } from "../search/name-search.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { classAround, definitionsAround } from "../signatures/binders.ts";

/** By file, the names of the outermost definitions that may declare the member. */
export function holdersOfMember(name: string, files: ProjectFiles): [file: string, holders: string[]][] {
  const declarationsIn = declarationFinder(name);
  const holdersIn = (source: Source) =>
    declarationsIn(source).flatMap((statement) => {
      const [outermost] = definitionsAround(statement.parent!);
      return outermost ? source.definedName(outermost)! : [];
    });
  return [...files.search(`member ${name}`, (source) => [...new Set(holdersIn(source))])];
}

/** The statements in a class that declare the name, and those that assign it to `self`. */
export function declarationsOfMember(name: string, holders: readonly [Module, string[]][]): Place[] {
  const declarationsIn = declarationFinder(name);
  return holders.flatMap(([module, names]) => {
    // Looking a definition up makes it part of the module's interface.
    for (const holder of names) module.scope.bindingsOf(holder);
    return declarationsIn(module.source)
      .map((statement) => ({ module, statement }))
      .filter((place) => module.source.startsWith("self.", place.statement.start) || classAround(place));
  });
}

function declarationFinder(name: string): (source: Source) => Statement[] {
  const search = searchFor(name);
  const declaration = new RegExp(`(?:(?:async )?def |self\\.)?${name}\\s*(?:[:(\\[]|=(?!=))`, "y");
  return (source) =>
    search.occursIn(source) && !source.scanError
      ? search.statementsIn(source).filter(({ start }) => source.hasAt(declaration, start))
      : [];
}
