// What the text of each file shows by itself. After an edit, only the files that changed are searched again.

interface Search {
  /** Most files show nothing, and have no entry. */
  found: Map<string, unknown[]>;
  /** The files that have come, gone or changed since. */
  outdated: Set<string>;
  isUsed: boolean;
}

export type SavedSearches = [key: string, found: [file: string, items: unknown[]][]][];

export class Searches {
  private readonly searches = new Map<string, Search>();

  constructor(saved: SavedSearches = []) {
    for (const [key, found] of saved)
      this.searches.set(key, { found: new Map(found), outdated: new Set(), isUsed: true });
  }

  /** In the order of `files`. What `find` gives is plain data, and must follow from `key` and the file's text. */
  run<Item>(key: string, files: readonly string[], find: (file: string) => Item[]): ReadonlyMap<string, Item[]> {
    let search = this.searches.get(key);
    if (!search || search.outdated.size > 0) {
      const found = new Map<string, unknown[]>();
      for (const file of files) {
        const items = search && !search.outdated.has(file) ? search.found.get(file) : find(file);
        if (items?.length) found.set(file, items);
      }
      this.searches.set(key, (search = { found, outdated: new Set(), isUsed: true }));
    }
    search.isUsed = true;
    return search.found as Map<string, Item[]>;
  }

  invalidate(files: ReadonlySet<string>): void {
    for (const search of this.searches.values()) {
      search.isUsed = false;
      for (const file of files) search.outdated.add(file);
    }
  }

  /** Drops the searches that have not been run since the last change. */
  prune(): void {
    for (const [key, { isUsed }] of this.searches) if (!isUsed) this.searches.delete(key);
  }

  /** Call `prune` first: what is saved is taken to hold. */
  save(): SavedSearches {
    return Array.from(this.searches, ([key, { found }]) => [key, [...found]]);
  }
}
