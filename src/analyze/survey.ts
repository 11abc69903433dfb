// What must be known of the whole project before any file is lowered: the names that lead to an intersection.
import type { Loader } from "../resolve/loader.ts";
import { markerWords } from "../resolve/markers.ts";
import type { Module } from "../resolve/module.ts";
import type { Source } from "../syntax/source.ts";
import type { Statement } from "../syntax/statement.ts";
import type { ClassDef } from "../types/class.ts";
import { additionOf, type Addition } from "./additions.ts";
import { learnStep, type Builder } from "./builders.ts";
import { ampersandsIn, statementsWithAmpersand } from "./candidates.ts";
import { isData } from "./data.ts";
import { Hierarchy } from "./hierarchy.ts";
import { acceptedBy, hasVariable, holdsConjunction, isTwoFaced } from "./occurrences.ts";
import { Relations } from "./relations.ts";
import { inventoryOf, Sharing, type Inventory } from "./sharing.ts";
import { usesIn, type Use } from "./uses.ts";
import { holdersOf, withRenames, Words } from "./words.ts";

/** What other modules may have to know of one. It is kept while the module and the names looked for stay the same. */
interface Summary {
  key: string;
  /** Of aliases that are expanded where they are used, and of methods whose overrides may need widening. */
  names: string[];
  additions: Addition[];
  /** Results with a type variable as an operand. */
  results: Use[];
  inventory: Inventory;
}

const summaries = new WeakMap<Module, Summary>();

export class Survey {
  readonly markers: Words;
  /** The names of adding functions, builders, and aliases that lower differently from place to place. */
  triggers = new Words(new Set());
  readonly builders: Builder[] = [];
  readonly sharing: Sharing;
  readonly relations: Relations;
  private readonly askedForSubclasses = new Set<string>();
  private readonly summaries = new Map<Module, Summary>();
  private readonly sources: Source[];
  private methods: Map<string, Addition[]> | undefined;
  private hierarchy: Hierarchy | undefined;

  constructor(
    private readonly loader: Loader,
    files: readonly string[],
  ) {
    this.sources = files.map((file) => loader.sourceOf(file));
    this.relations = new Relations(loader, this.sources);
    const { words, clues } = markerWords(loader.settings);
    this.markers = withRenames(words, this.sources, clues);
    // An alias or a subclass of what was found is a name to look for in its turn.
    for (let names = this.lookAround(); names.some((name) => !this.triggers.all.has(name)); names = this.lookAround())
      this.triggers = withRenames([...this.triggers.all, ...names], this.sources);
    const inventories = new Map([...this.summaries].map(([module, { inventory }]) => [module, inventory]));
    this.sharing = new Sharing(inventories, ({ source }) => this.triggers.occursIn(source));
  }

  /** False when a file's text shows that nothing in it can change. */
  concerns(source: Source): boolean {
    return ampersandsIn(source).length > 0 || this.markers.occursIn(source) || this.triggers.occursIn(source);
  }

  /** The files whose output depends on more than what they import. */
  get farSightedFiles(): string[] {
    return [...this.askedForSubclasses, ...this.sharing.modules.map(({ file }) => file)];
  }

  statementsOf(module: Module): Statement[] {
    const { source } = module;
    const naming = (words: Words) =>
      words.statementsIn(source).filter((statement) => !isData({ module, statement }, (code) => words.isIn(code)));
    const named = [...naming(this.markers), ...naming(this.triggers)];
    return [...new Set([...statementsWithAmpersand(module), ...named])].sort((a, b) => a.start - b.start);
  }

  mayAdd(name: string): boolean {
    return this.triggers.all.has(name);
  }

  methodsNamed(name: string): Addition[] {
    if (!this.methods) {
      const methods = (this.methods = new Map<string, Addition[]>());
      for (const addition of [...this.summaries.values()].flatMap(({ additions }) => additions))
        if (addition.owner) methods.set(addition.name, [...(methods.get(addition.name) ?? []), addition]);
    }
    return this.methods.get(name) ?? [];
  }

  subclassesOf(cls: ClassDef, asker: Module): ClassDef[] {
    this.askedForSubclasses.add(asker.file);
    return (this.hierarchy ??= new Hierarchy(this.loader, this.sources)).subclassesOf(cls, this.triggers.all);
  }

  /** Reads every file that the names known so far lead to, and returns the names that those files add. */
  private lookAround(): string[] {
    const modules = this.sources
      .filter((source) => this.concerns(source))
      .map(({ file }) => this.loader.moduleAt(file));
    for (const module of modules) withinLimits(() => this.summaries.set(module, this.summaryOf(module)));
    const all = [...this.summaries.values()];
    for (const use of all.flatMap(({ results }) => results)) withinLimits(() => learnStep(this.builders, use));
    for (const module of this.builders.length > 0 ? modules : [])
      if (this.triggers.occursIn(module.source)) withinLimits(() => this.learnRows(module));
    const classes = this.builders.flatMap(({ roots }) =>
      roots.flatMap(({ cls }) => [cls, ...this.subclassesOf(cls, cls.module)]),
    );
    const additions = all.flatMap((summary) => summary.additions);
    const callables = additions.flatMap(({ name, owner }) =>
      name === "__call__" && owner ? [owner, ...this.subclassesOf(owner, owner.module)] : [],
    );
    return [
      ...all.flatMap(({ names }) => names),
      ...[
        ...additions.filter(({ name }) => !name.startsWith("__") || !name.endsWith("__")),
        ...classes,
        ...callables,
      ].map(({ name }) => name),
      ...callables.flatMap(({ name }) => holdersOf(name, this.sources)),
    ];
  }

  private learnRows(module: Module): void {
    for (const use of this.usesOf(module)) {
      learnStep(this.builders, use);
      for (const builder of this.builders) builder.learn(use);
    }
  }

  private usesOf(module: Module): Use[] {
    const statements = module.source.scanError ? [] : this.statementsOf(module);
    return statements.flatMap((statement) => usesIn({ module, statement }));
  }

  private summaryOf(module: Module): Summary {
    const key = `${this.markers.key} ${this.triggers.occursIn(module.source) ? this.triggers.key : ""}`;
    if (summaries.get(module)?.key !== key) {
      const uses = this.usesOf(module);
      const results = uses.filter(({ role, type }) => role === "result" && holdsConjunction(type, module, () => true));
      const aliases = uses.filter(
        ({ role, type }) =>
          role.endsWith("alias") && holdsConjunction(type, module, (one) => hasVariable(one) || isTwoFaced(one)),
      );
      summaries.set(module, {
        key,
        names: [
          ...aliases.map(({ statement }) => /^(?:type\s+)?([^\s:=[]*)/.exec(module.source.slice(statement))![1]!),
          ...uses
            .filter(acceptedBy)
            .map(({ statement }) => module.source.definedName(statement)!)
            .filter((name) => !name.startsWith("__")),
        ],
        additions: results.flatMap((use) => additionOf(use) ?? []),
        results: results.filter(({ type }) => holdsConjunction(type, module, hasVariable)),
        inventory: inventoryOf(uses),
      });
    }
    return summaries.get(module)!;
  }
}

/** Lowering the file meets the same limit, and reports it. */
function withinLimits(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}
