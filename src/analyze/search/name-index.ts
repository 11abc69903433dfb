// The names under which a project knows some definitions. Only statements that mention one of them need parsing.
import { withinLimits } from "../../limits.ts";
import { Cache } from "../../memo.ts";
import { isMarkerHolder } from "../../resolve/markers.ts";
import type { Module } from "../../resolve/module.ts";
import { meaningOf } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { wordsIn } from "../../resolve/targets.ts";
import type { Source } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/statement.ts";
import { searchFor, statementsAt, type NameSearch } from "./name-search.ts";
import type { ProjectFiles } from "./project-files.ts";
import { bindingOfRename, renamesIn } from "./renames.ts";
import { hasOnlyDataStrings } from "./string-only-statements.ts";

export interface Term {
  name: string;
  file: string;
  /** True for a name in a function, which no other file can mention. */
  isLocal?: boolean;
}

/** Another name for a definition, which `keyOfTerm` spells, or for a marker. */
interface Alias extends Term {
  meaning: string;
}

export const MARKER = "marker";

export const keyOfTerm = ({ file, name, isLocal }: Term): string => `${file} ${name}${isLocal ? " local" : ""}`;

export class NameIndex {
  /** Of any file. */
  readonly all: Set<string>;
  private readonly local = new Map<string, NameSearch>();
  private readonly aliasesIn: (file: string, offsets: readonly number[]) => Alias[];

  constructor(
    private readonly files: ProjectFiles,
    private shared = searchFor(),
    /** Has all these names too, so that a file without its names needs no search. */
    private readonly wider?: NameIndex,
  ) {
    const { loader } = files;
    this.all = new Set(shared.all);
    this.aliasesIn = loader.memory.queries.defineKept("aliases", (file: string, offsets: readonly number[]) =>
      aliasesAt(loader.wholeModuleAt(file), offsets),
    );
  }

  /** By file, where the names stand that any file may use. A local name comes from one of those. */
  get mentions(): ReadonlyMap<string, readonly number[]> {
    const { shared, wider } = this;
    if (shared.all.size === 0) return new Map();
    return this.files.search(`names ${shared.key}`, (source) =>
      (wider?.shared.occursIn(source) ?? true) ? shared.offsetsIn(source) : [],
    );
  }

  /** In source order. */
  offsetsIn(file: string): readonly number[] {
    const [shared = [], local] = [this.mentions.get(file), this.local.get(file)];
    if (!local || shared.length === 0) return shared;
    return [...new Set([...shared, ...local.offsetsIn(this.files.loader.sourceOf(file))])].sort((a, b) => a - b);
  }

  /** Adds the terms, and each alias of a known name that has one of the `meanings`. Others would lead everywhere. */
  learn(terms: readonly Term[], meanings: ReadonlySet<string>): void {
    let found = terms;
    do {
      this.add(found);
      found = [...this.mentions.keys()]
        .flatMap((file) => this.aliasesIn(file, this.offsetsIn(file)))
        .filter((alias) => meanings.has(alias.meaning) && !this.knows(alias));
    } while (found.length > 0);
  }

  private knows({ name, file, isLocal }: Term): boolean {
    return this.shared.all.has(name) || (isLocal === true && this.local.get(file)?.all.has(name) === true);
  }

  private add(terms: readonly Term[]): void {
    const fresh = terms.filter((term) => !this.knows(term));
    this.shared = this.shared.with(fresh.filter(({ isLocal }) => !isLocal).map(({ name }) => name));
    for (const { name, file, isLocal } of fresh) {
      if (isLocal) this.local.set(file, (this.local.get(file) ?? searchFor()).with([name]));
      this.all.add(name);
    }
  }
}

const WORD = /[\w\u0080-\uffff]+/y;

const namesAt = (source: Source, offsets: readonly number[]): Set<string> =>
  new Set(offsets.map((offset) => source.match(WORD, offset)?.[0] ?? ""));

const mentioning = new Cache<Module, string, Statement[]>();

/** The statements in which the names at these offsets may be code or a type, in source order. */
export function statementsMentioning(module: Module, offsets: readonly number[]): readonly Statement[] {
  if (offsets.length === 0) return [];
  return mentioning.get(module, offsets.join(), () => {
    const names = namesAt(module.source, offsets);
    const hasName = (code: string) => wordsIn(code).some((word) => names.has(word));
    return statementsAt(module.source, offsets).filter(
      (statement) => !hasOnlyDataStrings({ module, statement }, hasName),
    );
  });
}

function aliasesAt(module: Module, offsets: readonly number[]): Alias[] {
  const names = namesAt(module.source, offsets);
  const aliases: Alias[] = [];
  for (const rename of renamesIn(module.source)) {
    if (!names.has(rename.from) || rename.to === rename.from) continue;
    withinLimits(() => {
      const binding = bindingOfRename(rename, module);
      const meaning = binding && keyOfMeaning(binding);
      if (meaning)
        aliases.push({ name: rename.to, file: module.file, isLocal: binding.scope.kind === "function", meaning });
    });
  }
  return aliases;
}

function keyOfMeaning(binding: Binding): string | undefined {
  if (binding.kind === "import" && isMarkerHolder(binding.imported.name, binding.module.loader.settings)) return MARKER;
  const meaning = meaningOf(binding);
  if (meaning.kind !== "definition") return meaning.kind === "marker" ? MARKER : undefined;
  return keyOfTerm({ file: meaning.binding.module.file, name: meaning.binding.name });
}
