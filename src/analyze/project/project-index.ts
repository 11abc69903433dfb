// What must be known of the whole project before any file is lowered: the names that lead to an intersection.
import { Cache } from "../../cache.ts";
import { withinLimits } from "../../limits.ts";
import type { Loader } from "../../resolve/loader.ts";
import { isMarkerHolder, markerWords } from "../../resolve/markers.ts";
import type { Module } from "../../resolve/module.ts";
import { meaningOf } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import type { Source } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { ampersandsIn, statementsWithAmpersand } from "../search/candidates.ts";
import { NameIndex, type Term } from "../search/name-index.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import { learnStep, type Builder } from "../signatures/builders.ts";
import { acceptedBy, hasVariable, holdsConjunction, needsSeparateInputType } from "../signatures/occurrences.ts";
import { typeSitesIn, type TypeSite } from "../signatures/type-sites.ts";
import { callableInstancesIn } from "./callable-instances.ts";
import { Hierarchy } from "./hierarchy.ts";
import { PackageReachability } from "./package-reachability.ts";
import { inventoryOf, Sharing, type Inventory } from "./sharing.ts";

/** What other modules may have to know of one. It is kept while the module and the names looked for stay the same. */
interface Summary {
  key: string;
  /** Of aliases that are expanded where they are used, and of methods whose overrides may need widening. */
  names: string[];
  additions: Addition[];
  /** Results with a type variable as an operand. */
  results: TypeSite[];
  inventory: Inventory;
}

/** A definition that makes its name tracked. */
interface Definition extends Term {
  module: Module;
}

const keyOf = ({ module, name, onlyIn }: Definition): string => `${module.file} ${name}${onlyIn ? " local" : ""}`;

const summaries = new WeakMap<Module, Summary>();

export class ProjectIndex {
  readonly markers: NameIndex;
  /** The names of adding functions, builders, and aliases that lower differently from place to place. */
  readonly trackedNames: NameIndex;
  readonly builders: Builder[] = [];
  readonly sharing: Sharing;
  readonly reachability: PackageReachability;
  private readonly askedForSubclasses = new Set<string>();
  private readonly summaries = new Map<Module, Summary>();
  private readonly sources: Source[];
  /** What the tracked names stand for, by file and name. */
  private readonly definitions = new Set<string>();
  private methods: Map<string, Addition[]> | undefined;
  private readonly hierarchy: Hierarchy;
  /** By the number of tracked names, which only grows. */
  private readonly subclasses = new Cache<ClassDef, number, readonly ClassDef[]>();

  constructor(
    private readonly loader: Loader,
    files: readonly string[],
  ) {
    this.sources = files.map((file) => loader.sourceOf(file));
    this.hierarchy = new Hierarchy(loader, this.sources);
    this.reachability = new PackageReachability(loader, this.sources);
    const { words, clues } = markerWords(loader.settings);
    this.markers = new NameIndex(loader, this.sources, words, clues);
    this.markers.learn([], namesMarker);
    this.trackedNames = new NameIndex(loader, this.sources);
    // An alias or a subclass of what was found is a name to look for in its turn.
    for (let found = this.findDefinitions(); found.length > 0; found = this.findDefinitions()) {
      for (const definition of found) this.definitions.add(keyOf(definition));
      this.trackedNames.learn(found, (binding) => this.namesTracked(binding));
    }
    const inventories = new Map([...this.summaries].map(([module, { inventory }]) => [module, inventory]));
    this.sharing = new Sharing(inventories, ({ source }) => this.trackedNames.occursIn(source));
  }

  /** False when a file's text shows that nothing in it can change. */
  concerns(source: Source): boolean {
    return ampersandsIn(source).length > 0 || this.markers.occursIn(source) || this.trackedNames.occursIn(source);
  }

  /** The files whose output depends on more than what they import. */
  get projectDependentFiles(): string[] {
    return [...this.askedForSubclasses, ...this.sharing.modules.map(({ file }) => file)];
  }

  /** Those that may change; none in a file that could not be scanned. */
  statementsOf(module: Module): Statement[] {
    if (module.source.scanError) return [];
    const named = [...this.markers.statementsIn(module), ...this.trackedNames.statementsIn(module)];
    return [...new Set([...statementsWithAmpersand(module), ...named])].sort((a, b) => a.start - b.start);
  }

  mayAdd(name: string): boolean {
    return this.trackedNames.all.has(name);
  }

  methodsNamed(name: string): Addition[] {
    if (!this.methods) {
      const methods = (this.methods = new Map<string, Addition[]>());
      for (const addition of [...this.summaries.values()].flatMap(({ additions }) => additions))
        if (addition.owner) methods.set(addition.name, [...(methods.get(addition.name) ?? []), addition]);
    }
    return this.methods.get(name) ?? [];
  }

  subclassesOf(cls: ClassDef, asker: Module): readonly ClassDef[] {
    this.askedForSubclasses.add(asker.file);
    return this.subclasses.get(cls, this.trackedNames.all.size, () =>
      this.hierarchy.subclassesOf(cls, this.trackedNames.all),
    );
  }

  private namesTracked(binding: Binding): boolean {
    const meaning = meaningOf(binding);
    return meaning.kind === "definition" && this.definitions.has(keyOf(meaning.binding));
  }

  /** Reads every file that the names known so far lead to, and returns the definitions that those files add. */
  private findDefinitions(): Definition[] {
    const modules = this.sources
      .filter((source) => this.concerns(source))
      .map(({ file }) => this.loader.moduleAt(file));
    for (const module of modules) withinLimits(() => this.summaries.set(module, this.summaryOf(module)));
    const all = [...this.summaries.values()];
    for (const site of all.flatMap(({ results }) => results)) withinLimits(() => learnStep(this.builders, site));
    for (const module of this.builders.length > 0 ? modules : [])
      if (this.trackedNames.occursIn(module.source)) withinLimits(() => this.learnStates(module));
    const classes = this.builders.flatMap(({ roots }) =>
      roots.flatMap(({ cls }) => [cls, ...this.subclassesOf(cls, cls.module)]),
    );
    const additions = all.flatMap((summary) => summary.additions);
    const callables = additions.flatMap(({ name, owner }) =>
      name === "__call__" && owner ? [owner, ...this.subclassesOf(owner, owner.module)] : [],
    );
    const found: Definition[] = [
      ...[...this.summaries].flatMap(([module, { names }]) => names.map((name) => ({ module, name }))),
      ...additions.filter(({ name }) => !name.startsWith("__") || !name.endsWith("__")),
      ...classes,
      ...callables,
      ...(callables.length > 0
        ? modules.flatMap((module) => this.callableInstancesIn(module, new Set(callables)))
        : []),
    ];
    return found.filter((definition) => !this.definitions.has(keyOf(definition)));
  }

  private callableInstancesIn(module: Module, callables: ReadonlySet<ClassDef>): Definition[] {
    const terms: Term[] = [];
    for (const statement of module.source.scanError ? [] : this.trackedNames.statementsIn(module))
      withinLimits(() => terms.push(...callableInstancesIn({ module, statement }, callables)));
    return terms.map((term) => ({ ...term, module }));
  }

  private learnStates(module: Module): void {
    for (const site of this.sitesOf(module)) {
      learnStep(this.builders, site);
      for (const builder of this.builders) builder.learn(site);
    }
  }

  private sitesOf(module: Module): TypeSite[] {
    return this.statementsOf(module).flatMap((statement) => typeSitesIn({ module, statement }));
  }

  private summaryOf(module: Module): Summary {
    const key = `${this.markers.keyFor(module.source)} ${this.trackedNames.keyFor(module.source)}`;
    if (summaries.get(module)?.key !== key) {
      const sites = this.sitesOf(module);
      const results = sites.filter(({ role, type }) => role === "result" && holdsConjunction(type, module, () => true));
      const aliases = sites.filter(
        ({ role, type }) =>
          role.endsWith("alias") &&
          holdsConjunction(type, module, (one) => hasVariable(one) || needsSeparateInputType(one)),
      );
      summaries.set(module, {
        key,
        names: [
          ...aliases.map(({ statement }) => /^(?:type\s+)?([^\s:=[]*)/.exec(module.source.slice(statement))![1]!),
          ...sites
            .filter(acceptedBy)
            .map(({ statement }) => module.source.definedName(statement)!)
            .filter((name) => !name.startsWith("__")),
        ],
        additions: results.flatMap((site) => additionOf(site) ?? []),
        results: results.filter(({ type }) => holdsConjunction(type, module, hasVariable)),
        inventory: inventoryOf(sites),
      });
    }
    return summaries.get(module)!;
  }
}

function namesMarker(binding: Binding): boolean {
  const isOfHolder = binding.kind === "import" && isMarkerHolder(binding.imported.name, binding.module.loader.settings);
  return isOfHolder || meaningOf(binding).kind === "marker";
}
