// The generated classes that later definitions may stand on, in their own module or from another.
import { searchFor } from "../../analyze/search/name-search.ts";
import type { Module } from "../../resolve/module.ts";

/** A class in the module that is being lowered. */
export interface Registered {
  name: string;
  /** Where it is first needed. */
  offset: number;
}

/** A class that other modules can import, and the key of what it stands for. */
export type Offer = [key: string, name: string];

/** The classes for a key in the modules before this one. Modules that may not import each other each have their own. */
export type EarlierClasses = (key: string) => { module: Module; name: string }[];

export function offersOf(registered: ReadonlyMap<string, Registered>, module: Module): Offer[] {
  if (registered.size === 0 || module.loader.find(module.name, module)?.module !== module) return [];
  return [...registered].filter(([, { name }]) => isImportable(name, module)).map(([key, { name }]) => [key, name]);
}

/** Lowered beside its users, a library's source may gain a class that the installed module lacks. */
function isImportable(name: string, { library, loader, file }: Module): boolean {
  if (!library?.installedRoot) return true;
  return searchFor(name).occursIn(loader.sourceOf(library.installedRoot + file.slice(library.root.length)));
}
