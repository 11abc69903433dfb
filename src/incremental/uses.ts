// How the modules have used each other and the folders, whichever query was running. What one query has worked out
// about a module is there for the next, so a query depends on all that its modules have used.
import { addTo } from "../lists.ts";

export interface SavedUses {
  imports: [file: string, imported: string[]][];
  sought: [file: string, names: string[]][];
  names: [file: string, names: string[]][];
  entries: [folder: string, [name: string, kind: string][]][];
}

export class Uses {
  /** By file, the files that its imports have been followed to. */
  private readonly imports: Map<string, Set<string>>;
  /** By file, the dotted names of the modules that it has looked for. */
  private readonly sought: Map<string, Set<string>>;
  /** By file of the project, the names that have been looked up at its top level. */
  readonly names: Map<string, Set<string>>;
  /** By folder, each name that an import has been looked for under, with what it was. */
  readonly entries: Map<string, Map<string, string>>;

  constructor(saved?: SavedUses) {
    this.imports = asSets(saved?.imports);
    this.sought = asSets(saved?.sought);
    this.names = asSets(saved?.names);
    this.entries = new Map(saved?.entries.map(([folder, entries]) => [folder, new Map(entries)]));
  }

  noteImport(importer: string, imported: string): void {
    if (!this.imports.get(importer)?.add(imported)) this.imports.set(importer, new Set([imported]));
  }

  noteSought(importer: string, name: string): void {
    if (!this.sought.get(importer)?.add(name)) this.sought.set(importer, new Set([name]));
  }

  filesLookingFor(modules: ReadonlySet<string>): string[] {
    const looksForOne = (name: string) => name.split(".").some((part) => modules.has(part));
    return modules.size > 0
      ? [...this.sought].filter(([, names]) => [...names].some(looksForOne)).map(([file]) => file)
      : [];
  }

  /** The first answer stays, since results rest on it. */
  noteEntry(folder: string, name: string, kind: string): void {
    if (!this.entries.has(folder)) this.entries.set(folder, new Map());
    const entries = this.entries.get(folder)!;
    if (!entries.has(name)) entries.set(name, kind);
  }

  /** The set to which a module adds each name that is looked up in it. */
  namesOf(file: string): Set<string> {
    if (!this.names.has(file)) this.names.set(file, new Set());
    return this.names.get(file)!;
  }

  /** The files, and all that lead to one of them by imports that have been followed. */
  withDependents(files: Iterable<string>): Set<string> {
    const importers = new Map<string, string[]>();
    for (const [importer, all] of this.imports) for (const imported of all) addTo(importers, imported, importer);
    const reached = new Set(files);
    for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
    return reached;
  }

  /** The file, and all that its imports have been followed to. */
  withImports(file: string): Set<string> {
    const reached = new Set([file]);
    for (const importer of reached) for (const imported of this.imports.get(importer) ?? []) reached.add(imported);
    return reached;
  }

  /** For files on which no result rests any longer. */
  forget(files: Iterable<string>): void {
    for (const file of files) {
      this.imports.delete(file);
      this.sought.delete(file);
      this.names.delete(file);
    }
  }

  save(): SavedUses {
    return {
      imports: asLists(this.imports),
      sought: asLists(this.sought),
      names: asLists(this.names),
      entries: Array.from(this.entries, ([folder, entries]) => [folder, [...entries]]),
    };
  }
}

const asSets = (lists: readonly [string, string[]][] = []): Map<string, Set<string>> =>
  new Map(lists.map(([key, items]) => [key, new Set(items)]));

const asLists = (sets: ReadonlyMap<string, ReadonlySet<string>>): [string, string[]][] =>
  Array.from(sets, ([key, items]) => [key, [...items]]);
