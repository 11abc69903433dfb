// The subclasses that the project defines.
import { memoized } from "../../memo.ts";
import type { Loader } from "../../resolve/loader.ts";
import { meaningOf } from "../../resolve/names.ts";
import { wordsIn } from "../../resolve/targets.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { searchFor } from "../search/name-search.ts";
import { bindingOfRename, renameFinder, type Rename } from "../search/renames.ts";
import { classDefinedBy } from "../signatures/binders.ts";

const CLASS_HEADER = /\bclass[ \t]+[\w\u0080-\uffff]+\s*(?=([[(][^]*?[)\]])\s*:)/g;

/** Searching all files for one name costs about a twentieth of indexing them. */
const MAX_SEARCHES = 16;
/** It also compiles its patterns, which costs about as much as indexing this many. */
const FILES_PER_SEARCH = 64;

/** A class header that has the name among its bases, or else a rename of it. */
interface Mention {
  name: string;
  source: Source;
  offset: number;
  rename?: Rename;
}

const headersIn = memoized((source: Source): Mention[] =>
  [...source.matchAll(CLASS_HEADER)].flatMap(({ 1: bases, index: offset }) =>
    wordsIn(bases!).map((name) => ({ name, source, offset })),
  ),
);

const mentionsIn = (source: Source, renames: readonly Rename[]): Mention[] => [
  ...renames.map((rename) => ({ name: rename.from, source, offset: rename.offset, rename })),
  ...headersIn(source),
];

const allRenamesIn = memoized(renameFinder());

export class Hierarchy {
  private mentions = new Map<string, Mention[]>();
  private isIndexed = false;

  constructor(
    private readonly loader: Loader,
    private readonly sources: readonly Source[],
  ) {}

  /** `aliases` are names that may hide it in a list of bases. */
  subclassesOf(base: ClassDef, aliases: Iterable<string>): ClassDef[] {
    const found = new Set([base]);
    for (const parent of found) {
      const names = new Set([...this.namesOf(parent), ...(parent === base ? aliases : [])]);
      for (const mention of [...names].flatMap((name) => this.mentionsOf(name))) {
        const cls = this.classAt(mention);
        if (cls && cls.isSubclassOf(base)) found.add(cls);
      }
    }

    found.delete(base);
    return [...found];
  }

  /** The classes that list `Protocol` as a base. */
  get protocols(): ClassDef[] {
    return this.mentionsOf("Protocol").flatMap((mention) => this.classAt(mention) ?? []);
  }

  private classAt({ source, offset, rename }: Mention): ClassDef | undefined {
    const statement = rename ? undefined : statementAt(source.root, offset);
    return statement && classDefinedBy({ module: this.loader.moduleAt(source.file), statement });
  }

  private namesOf(cls: ClassDef): Set<string> {
    const names = new Set([cls.name]);
    for (const name of names) {
      for (const { source, rename } of this.mentionsOf(name)) {
        if (!rename || names.has(rename.to)) continue;
        const binding = bindingOfRename(rename, this.loader.moduleAt(source.file));
        const meaning = binding && meaningOf(binding);
        if (meaning?.kind === "definition" && meaning.binding === cls.binding) names.add(rename.to);
      }
    }
    return names;
  }

  private mentionsOf(name: string): Mention[] {
    if (!this.isIndexed && !this.mentions.has(name)) {
      if (this.mentions.size < Math.min(MAX_SEARCHES, this.sources.length / FILES_PER_SEARCH)) this.search(name);
      else this.index();
    }
    return this.mentions.get(name) ?? [];
  }

  private search(name: string): void {
    const word = searchFor(name);
    const renamesIn = renameFinder(word);
    const mentions = this.sources
      .filter((source) => word.occursIn(source))
      .flatMap((source) => mentionsIn(source, renamesIn(source)));
    this.mentions.set(
      name,
      mentions.filter((mention) => mention.name === name),
    );
  }

  private index(): void {
    this.isIndexed = true;
    this.mentions = new Map();
    for (const source of this.sources)
      for (const mention of mentionsIn(source, allRenamesIn(source)))
        if (!this.mentions.get(mention.name)?.push(mention)) this.mentions.set(mention.name, [mention]);
  }
}

/** The subclasses of a library's class that stand in its own module, or in that of a base. */
export const subclassesBeside = memoized((base: ClassDef): ClassDef[] => {
  const { origin, loader } = base.module;
  const sources = new Set(base.ancestors.map(({ cls }) => cls.module.source));
  return origin === "project" ? [] : new Hierarchy(loader, [...sources]).subclassesOf(base, []);
});
