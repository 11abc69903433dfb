import { Queries, type SavedQueries } from "./queries.ts";
import { Searches, type SavedSearches } from "./searches.ts";
import { Uses, type SavedUses } from "./uses.ts";

export interface SavedMemory {
  queries: SavedQueries;
  searches: SavedSearches;
  uses: SavedUses;
}

/** All that an engine keeps across edits. It is plain data, so the cache can keep it across runs. */
export class Memory {
  readonly queries: Queries;
  readonly searches: Searches;
  readonly uses: Uses;

  constructor(saved?: SavedMemory) {
    this.queries = new Queries(saved?.queries);
    this.searches = new Searches(saved?.searches);
    this.uses = new Uses(saved?.uses);
  }

  /** `interfaces` are those of the changed `texts` in which other modules can tell the change. */
  invalidate(texts: ReadonlySet<string>, interfaces: readonly string[]): void {
    const modules = this.uses.withDependents(interfaces);
    this.queries.invalidate(texts, modules);
    this.searches.invalidate(texts);
    this.uses.forget(modules);
  }

  /** Keeps only what has been used since the last change. Call it when every file has been lowered. */
  prune(): void {
    this.queries.prune();
    this.searches.prune();
  }

  save(): SavedMemory {
    this.prune();
    return { queries: this.queries.save(), searches: this.searches.save(), uses: this.uses.save() };
  }
}
