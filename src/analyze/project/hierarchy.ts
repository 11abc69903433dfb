// The subclasses and protocols that the project defines.
import { addTo } from "../../lists.ts";
import { memoized } from "../../memo.ts";
import { idOf } from "../../resolve/addresses.ts";
import type { Module } from "../../resolve/module.ts";
import { meaningOf } from "../../resolve/names.ts";
import { wordsIn } from "../../resolve/targets.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { membersOf } from "../../types/members.ts";
import { searchFor } from "../search/name-search.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { bindingOfRename, renamesIn } from "../search/renames.ts";
import { classDefinedBy } from "../signatures/definitions.ts";
import { classAt, factsOf, type ClassFacts } from "./class-facts.ts";

const CLASS_HEADER = /\bclass[ \t]+[\w\u0080-\uffff]+\s*(?=([[(][^]*?[)\]])\s*:)/g;

/** Searching all files for one name costs about a twentieth of indexing them. */
const MAX_SEARCHES = 16;
/** It also compiles its pattern, which costs about as much as indexing this many. */
const FILES_PER_SEARCH = 64;

/** What one module does with a name. */
interface NameUses {
  /** The classes that have it among their bases. */
  classes: ClassFacts[];
  /** The other names that it is given, each with the id of the definition. */
  aliases: [name: string, id: string][];
}

type Base = Pick<ClassFacts, "id" | "name">;

export class Hierarchy {
  private readonly searched = new Map<string, string[]>();
  private readonly uses = new Map<string, NameUses>();
  private index: Map<string, string[]> | undefined;
  private readonly usesIn: (file: string, name: string) => NameUses;
  private readonly protocolsIn: (file: string) => string[][];

  constructor(private readonly files: ProjectFiles) {
    const { loader } = files;
    const { queries } = loader.memory;
    this.usesIn = queries.defineKept("uses of a base", (file: string, name: string) =>
      usesOf(name, loader.wholeModuleAt(file)),
    );
    this.protocolsIn = queries.defineKept("protocols in", (file: string) =>
      classesNaming("Protocol", loader.wholeModuleAt(file)).map(({ ownType }) => [...membersOf(ownType).keys()]),
    );
  }

  /** `aliases` are names that may hide the class in a list of bases. */
  subclassesOf(base: Base, aliases: Iterable<string>): ClassFacts[] {
    return findSubclasses(base, aliases, (name) => this.usesOf(name));
  }

  /** The names of the members of each class that lists `Protocol` as a base. */
  get protocolMembers(): string[][] {
    return this.filesUsing("Protocol").flatMap((file) => this.protocolsIn(file));
  }

  private usesOf(name: string): NameUses {
    if (!this.uses.has(name)) this.uses.set(name, merged(this.filesUsing(name).map((file) => this.usesIn(file, name))));
    return this.uses.get(name)!;
  }

  private filesUsing(name: string): string[] {
    const isFew = this.searched.size < Math.min(MAX_SEARCHES, this.files.all.length / FILES_PER_SEARCH);
    if (isFew && !this.searched.has(name)) {
      const word = searchFor(name);
      const find = (source: Source) => (word.occursIn(source) && usedNamesIn(source).includes(name) ? [name] : []);
      this.searched.set(name, [...this.files.search(`base ${name}`, find).keys()]);
    }
    return this.searched.get(name) ?? (this.index ??= this.files.index("bases", usedNamesIn)).get(name) ?? [];
  }
}

/** The subclasses of a library's class that stand in its own module, or in that of a base. */
export const subclassesBeside = memoized((base: ClassDef): ClassDef[] => {
  const modules = base.module.origin === "project" ? [] : [...new Set(base.ancestors.map(({ cls }) => cls.module))];
  const found = findSubclasses(base, [], (name) => merged(modules.map((module) => usesOf(name, module))));
  return found.map(({ address }) => classAt(address, base.module.loader));
});

const merged = (all: readonly NameUses[]): NameUses => ({
  classes: all.flatMap(({ classes }) => classes),
  aliases: all.flatMap(({ aliases }) => aliases),
});

function findSubclasses(base: Base, aliases: Iterable<string>, usesOf: (name: string) => NameUses): ClassFacts[] {
  const found = new Map<string, ClassFacts>();
  const visit = (parent: Base, hiding: Iterable<string>) => {
    const names = new Set([parent.name]);
    for (const name of names) for (const [alias, id] of usesOf(name).aliases) if (id === parent.id) names.add(alias);
    for (const name of new Set([...names, ...hiding]))
      for (const cls of usesOf(name).classes)
        if (cls.id !== base.id && cls.ancestors.includes(base.id) && !found.has(cls.id)) found.set(cls.id, cls);
  };
  visit(base, aliases);
  for (const cls of found.values()) visit(cls, []);
  return [...found.values()];
}

function usesOf(name: string, module: Module): NameUses {
  const aliases = renamesIn(module.source).flatMap((rename): NameUses["aliases"] => {
    const binding = rename.from === name && rename.to !== name ? bindingOfRename(rename, module) : undefined;
    const meaning = binding && meaningOf(binding);
    return meaning?.kind === "definition" ? [[rename.to, idOf(meaning.binding)]] : [];
  });
  return { classes: classesNaming(name, module).map(factsOf), aliases };
}

const classesNaming = (name: string, module: Module): ClassDef[] =>
  (headersIn(module.source).get(name) ?? []).flatMap((offset) => {
    const statement = statementAt(module.source.root, offset);
    return (statement && classDefinedBy({ module, statement })) ?? [];
  });

/** By each word in a list of bases, where the classes start that have it. */
const headersIn = memoized((source: Source) => {
  const headers = new Map<string, number[]>();
  for (const { 1: bases, index } of source.matchAll(CLASS_HEADER))
    for (const name of new Set(wordsIn(bases!))) addTo(headers, name, index);
  return headers;
});

/** The names that a text may inherit from, or give another name. */
const usedNamesIn = memoized((source: Source): string[] => [
  ...new Set([...renamesIn(source).map(({ from }) => from), ...headersIn(source).keys()]),
]);
