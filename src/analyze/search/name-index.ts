// The names under which a project knows some definitions. Only statements that mention one of them need parsing.
import { Cache } from "../../memo.ts";
import { withinLimits } from "../../limits.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { Module } from "../../resolve/module.ts";
import type { Binding } from "../../resolve/scope.ts";
import type { Source } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/statement.ts";
import { NameSearch, searchFor } from "./name-search.ts";
import { bindingOfRename, renameFinder } from "./renames.ts";
import { hasOnlyDataStrings } from "./string-only-statements.ts";

export interface Term {
  name: string;
  /** For a name in a function, which no other file can mention. */
  onlyIn?: Source;
}

const mentions = new Cache<Module, string, Statement[]>();

export class NameIndex {
  /** Of any file. */
  readonly all: Set<string>;
  private readonly local = new Map<Source, NameSearch>();

  constructor(
    private readonly loader: Loader,
    private readonly sources: readonly Source[],
    private shared = searchFor(),
  ) {
    this.all = new Set(shared.all);
  }

  /** Equal for indexes with the same names across files. */
  get key(): string {
    return this.shared.key;
  }

  /** The same for the names that one file has, if any. */
  keyFor(source: Source): string {
    return this.occursIn(source) ? `${this.key} ${this.local.get(source)?.key}` : "";
  }

  /** A local name comes from a shared one in the same file. */
  occursIn(source: Source): boolean {
    return this.shared.occursIn(source);
  }

  /** In source order. */
  statementsIn(module: Module): readonly Statement[] {
    const { source } = module;
    if (!this.occursIn(source)) return [];
    const mentioning = (words: NameSearch) =>
      mentions.get(module, words.key, () =>
        words
          .statementsIn(source)
          .filter((statement) => !hasOnlyDataStrings({ module, statement }, (code) => words.isIn(code))),
      );
    const local = this.local.get(source);
    if (!local) return mentioning(this.shared);
    return [...new Set([...mentioning(this.shared), ...mentioning(local)])].sort((a, b) => a.start - b.start);
  }

  /** Adds the terms, and each rename of a known name whose binding `isMeant`. Unchecked, renames would lead everywhere. */
  learn(terms: readonly Term[], isMeant: (binding: Binding) => boolean): void {
    this.add(terms);
    for (let found = this.renames(isMeant); found.length > 0; found = this.renames(isMeant)) this.add(found);
  }

  private knows(name: string, source: Source | undefined): boolean {
    return this.shared.all.has(name) || (source !== undefined && this.local.get(source)?.all.has(name) === true);
  }

  private add(terms: readonly Term[]): void {
    const fresh = terms.filter(({ name, onlyIn }) => !this.knows(name, onlyIn));
    this.shared = this.shared.with(fresh.filter(({ onlyIn }) => !onlyIn).map(({ name }) => name));
    for (const { name, onlyIn } of fresh) {
      if (onlyIn) this.local.set(onlyIn, (this.local.get(onlyIn) ?? searchFor()).with([name]));
      this.all.add(name);
    }
  }

  private renames(isMeant: (binding: Binding) => boolean): Term[] {
    const found: Term[] = [];
    const possibleRenamesIn = renameFinder(new NameSearch(this.all));
    for (const source of this.sources.filter((one) => this.occursIn(one))) {
      for (const rename of possibleRenamesIn(source)) {
        if (!this.knows(rename.from, source) || this.shared.all.has(rename.to)) continue;
        withinLimits(() => {
          const binding = bindingOfRename(rename, this.loader.moduleAt(source.file));
          const term = { name: rename.to, onlyIn: binding?.scope.kind === "function" ? source : undefined };
          if (binding && !this.knows(term.name, term.onlyIn) && isMeant(binding)) found.push(term);
        });
      }
    }
    return found;
  }
}
