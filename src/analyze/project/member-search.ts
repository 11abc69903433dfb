// Finds members by name alone, for a value whose class is not evident.
import type { Loader } from "../../resolve/loader.ts";
import type { Place } from "../../resolve/module.ts";
import type { Source } from "../../syntax/source.ts";
import { searchFor } from "../search/name-search.ts";
import { classAround } from "../signatures/binders.ts";

/** The statements in a class that declare the name, and those that assign it to `self`. */
export function declarationsOfMember(name: string, sources: readonly Source[], loader: Loader): Place[] {
  const search = searchFor(name);
  const declaration = new RegExp(`(?:(?:async )?def |self\\.)?${name}\\s*(?:[:(\\[]|=(?!=))`, "y");
  return sources
    .filter((source) => search.occursIn(source) && !source.scanError)
    .flatMap((source) => {
      const statements = search.statementsIn(source).filter(({ start }) => source.hasAt(declaration, start));
      return statements.map((statement) => ({ module: loader.moduleAt(source.file), statement }));
    })
    .filter((place) => place.module.source.startsWith("self.", place.statement.start) || classAround(place));
}
