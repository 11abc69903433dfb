// The generated classes that later definitions may stand on, in their own module or from another.
import { searchFor } from "../../analyze/search/name-search.ts";
import type { Module } from "../../resolve/module.ts";

export interface Registered {
  module: Module;
  name: string;
  /** Where in its module it is first needed. */
  offset: number;
}

/** By what the class stands for. Modules that may not import each other each have their own. */
export type Registry = Map<string, Registered[]>;

/** Offers a module's classes to the modules after it. */
export function publish(registered: ReadonlyMap<string, Registered>, registry: Registry): void {
  for (const [key, entry] of registered)
    if (isImportable(entry) && !registry.get(key)?.push(entry)) registry.set(key, [entry]);
}

/** Lowered beside its users, a library's source may gain a class that the installed module lacks. */
function isImportable({ module: { library, loader, file }, name }: Registered): boolean {
  if (!library?.installedRoot) return true;
  return searchFor(name).occursIn(loader.sourceOf(library.installedRoot + file.slice(library.root.length)));
}
