import { addTo } from "../../lists.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { Source } from "../../syntax/source.ts";
import type { NameSearch } from "./name-search.ts";

/** The project's Python files, and searches through all of them. */
export class ProjectFiles {
  private readonly members: ReadonlySet<string>;

  constructor(
    readonly loader: Loader,
    readonly all: readonly string[],
  ) {
    this.members = new Set(all);
  }

  has(file: string): boolean {
    return this.members.has(file);
  }

  /** What `find` gives for each file where it gives anything: plain data that follows from `key` and the text. */
  search<Item>(key: string, find: (source: Source) => Item[]): ReadonlyMap<string, Item[]> {
    const { queries, searches } = this.loader.memory;
    if (queries.isRecording) throw new Error("a kept query can search the project only through a cheap one");
    return searches.run(key, this.all, (file) => find(this.loader.sourceOf(file)));
  }

  /** The files in which `find` gives each name. */
  index(key: string, find: (source: Source) => string[]): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const [file, names] of this.search(key, find)) for (const name of names) addTo(index, name, file);
    return index;
  }

  /** The files in which one of the words stands. */
  mentioning(words: NameSearch): ReadonlySet<string> {
    const find = (source: Source) => (words.occursIn(source) ? [true] : []);
    return new Set(words.all.size > 0 ? this.search(`any of ${words.key}`, find).keys() : []);
  }
}
