// What must be known of the whole project before any file is lowered: the names that lead to an intersection.
import { withinLimits } from "../../limits.ts";
import { Cache } from "../../memo.ts";
import { isInGeneratedBranch } from "../../resolve/conditions.ts";
import type { Loader } from "../../resolve/loader.ts";
import { isMarkerHolder, markerWords } from "../../resolve/markers.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { meaningOf } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import type { Source } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { membersOf } from "../../types/members.ts";
import type { Type } from "../../types/model.ts";
import { ampersandsIn, statementsWithAmpersand } from "../search/candidates.ts";
import { NameIndex, type Term } from "../search/name-index.ts";
import { NameSearch, searchFor } from "../search/name-search.ts";
import type { Addition } from "../signatures/additions.ts";
import { Builders } from "../signatures/builder-index.ts";
import { canBeMarked } from "../signatures/class-variables.ts";
import { typeSitesIn, type TypeSite } from "../signatures/type-sites.ts";
import { callableInstancesIn } from "./callable-instances.ts";
import { Hierarchy } from "./hierarchy.ts";
import { ImportGraph } from "./import-graph.ts";
import { declarationsOfMember } from "./member-search.ts";
import { Sharing } from "./sharing.ts";
import { summarize, type Summary } from "./summary.ts";

/** A definition that makes its name tracked. */
interface Definition extends Term {
  module: Module;
}

interface Types {
  types: Definition[];
  /** Those of them that add members when they are called. */
  callables: Definition[];
}

const keyOf = ({ module, name, onlyIn }: Definition): string => `${module.file} ${name}${onlyIn ? " local" : ""}`;

/** Each is kept while its module, and the names looked for, stay the same. */
const summaries = new WeakMap<Module, { key: string; summary: Summary }>();

export class ProjectIndex {
  readonly markers: NameIndex;
  /** The names whose uses may need a change: those of the next two, and of some destinations. */
  readonly trackedNames: NameIndex;
  /** Aliases and classes that lead to an intersection, and what holds an instance whose call adds members. */
  readonly typeNames: NameIndex;
  /** Adding functions, and those instances with their classes. */
  readonly addingNames: NameIndex;
  readonly builders = new Builders();
  /** The builders and their subclasses. */
  builderClasses = new Map<Module, ClassDef[]>();
  readonly sharing: Sharing;
  readonly imports: ImportGraph;

  readonly marked = new Set<ClassDef>();
  /** What went wrong inside protomerge while it read a file. */
  readonly failures = new Map<string, unknown>();
  /** By file, the classes that must change for the sake of an intersection elsewhere. */
  private readonly changedClasses = new Map<string, Set<Statement>>();
  private readonly tracked: ReadonlySet<string>;
  private readonly members = new Map<string, Place[]>();
  private readonly askedForSubclasses = new Set<string>();
  private readonly summaries = new Map<Module, Summary>();
  private readonly sources: Source[];
  private methods: Map<string, Addition[]> | undefined;
  private protocols: string[][] | undefined;
  private readonly hierarchy: Hierarchy;
  /** By the number of type names, which only grows. */
  private readonly subclasses = new Cache<ClassDef, number, readonly ClassDef[]>();

  constructor(
    private readonly loader: Loader,
    files: readonly string[],
  ) {
    this.sources = files.map((file) => loader.sourceOf(file));
    this.hierarchy = new Hierarchy(loader, this.sources);
    this.imports = new ImportGraph(loader, files);
    const { words, clues } = markerWords(loader.settings);
    this.markers = new NameIndex(loader, this.sources, new NameSearch(new Set(words), clues));
    this.markers.learn([], namesMarker);
    this.typeNames = new NameIndex(loader, this.sources);
    const { types, callables } = this.findTypes();
    const adding = [...callables, ...this.additions.filter(({ name }) => !/^__.*__$/.test(name))];
    const others = [...types, ...adding, ...this.definitionsOf("destinationNames")];
    const functions = this.definitionsOf("functionNames");
    const onlyCalled = new Set(functions.map(({ name }) => name));
    for (const { name } of others) onlyCalled.delete(name);
    const tracked = [...others, ...functions];
    this.tracked = new Set(tracked.map(keyOf));
    this.trackedNames = new NameIndex(loader, this.sources, new NameSearch(new Set(), [], onlyCalled));
    this.trackedNames.learn(tracked, namesOneOf(tracked));
    const mentioning = this.sources.filter((source) => this.trackedNames.occursIn(source));
    this.addingNames = new NameIndex(loader, mentioning);
    this.addingNames.learn(adding, namesOneOf(adding));

    const inventories = new Map([...this.summaries].map(([module, { inventory }]) => [module, inventory]));
    this.sharing = new Sharing(inventories, this.usersOfTrackedNames(tracked, mentioning), this.imports);
    this.mark(new Set(files));
  }

  /** False when a file's text shows that nothing in it can change. */
  concerns(source: Source): boolean {
    return this.changedClasses.has(source.file) || this.mayConcern(source);
  }

  /** Judged by the text alone. */
  mayConcern(source: Source): boolean {
    return ampersandsIn(source).length > 0 || this.markers.occursIn(source) || this.trackedNames.occursIn(source);
  }

  /** Equal for indexes that look for the same names. */
  get key(): string {
    return [this.markers, this.trackedNames, this.typeNames, this.addingNames].map(({ key }) => key).join(" ");
  }

  /** The files whose output depends on more than what they import. */
  get projectDependentFiles(): string[] {
    return [...this.askedForSubclasses, ...this.changedClasses.keys(), ...this.sharing.modules.map(({ file }) => file)];
  }

  /** Those that may change; none in a file that could not be scanned. */
  statementsOf(module: Module): readonly Statement[] {
    return this.statementsMentioning(this.trackedNames, module);
  }

  /** Those of them that may hold an intersection, or a type that leads to one. */
  typedStatementsOf(module: Module): readonly Statement[] {
    return this.statementsMentioning(this.typeNames, module);
  }

  /** Whether this module's definition is a reason why the name is tracked, and does not merely share it. */
  tracks(module: Module, name: string): boolean {
    return this.tracked.has(keyOf({ module, name }));
  }

  /** Whether the type's class gets a member by which a protocol can ask for it. */
  isMarked(type: Type): boolean {
    return type.kind === "instance" && this.marked.has(type.cls);
  }

  mayAdd(name: string): boolean {
    return this.addingNames.all.has(name);
  }

  methodsNamed(name: string): Addition[] {
    if (!this.methods) {
      const methods = (this.methods = new Map<string, Addition[]>());
      for (const addition of this.additions)
        if (addition.owner) methods.set(addition.name, [...(methods.get(addition.name) ?? []), addition]);
    }
    return this.methods.get(name) ?? [];
  }

  subclassesOf(cls: ClassDef, asker: Module): readonly ClassDef[] {
    this.askedForSubclasses.add(asker.file);
    return this.subclasses.get(cls, this.typeNames.all.size, () =>
      this.hierarchy.subclassesOf(cls, this.typeNames.all),
    );
  }

  /** The names of the members of each protocol that the project defines, or intersects with a class. */
  protocolMembers(asker: Module): string[][] {
    this.askedForSubclasses.add(asker.file);
    const find = () => [
      ...this.hierarchy.protocols.map((cls) => cls.ownType),
      ...this.sharing.nominal.flatMap(({ protocols }) => protocols),
    ];
    return (this.protocols ??= find().map((type) => [...membersOf(type).keys()]));
  }

  /** The statements that declare a member of this name, in modules that can know of `holder`. */
  membersNamed(name: string, holder: Module): Place[] {
    if (!this.members.has(name)) this.members.set(name, declarationsOfMember(name, this.sources, this.loader));
    return this.members.get(name)!.filter(({ module }) => this.imports.dependsOn(module, holder));
  }

  /** In a package that leads to no intersection, only a method's name can be ours. Leaving it out spares ordering it. */
  private usersOfTrackedNames(tracked: readonly Definition[], sources: readonly Source[]): Module[] {
    const methods = searchFor(...this.additions.flatMap((one) => (one.owner ? one.name : [])));
    const mentioning = sources.map(({ file }) => this.loader.moduleAt(file));
    const writers = [...this.summaries]
      .filter(([, { inventory }]) => inventory.kinds.size > 0)
      .map(([module]) => module);
    const callers = mentioning.filter(({ source }) => methods.occursIn(source));
    return this.imports.leadingTo([...tracked.map(({ module }) => module), ...writers, ...callers], mentioning);
  }

  private statementsMentioning(names: NameIndex, module: Module): readonly Statement[] {
    if (module.source.scanError) return [];
    const named = [
      ...this.markers.statementsIn(module).filter((statement) => !isInGeneratedBranch({ module, statement })),
      ...names.statementsIn(module),
      ...(this.changedClasses.get(module.file) ?? []),
    ];
    if (named.length === 0) return statementsWithAmpersand(module);
    return [...new Set([...statementsWithAmpersand(module), ...named])].sort((a, b) => a.start - b.start);
  }

  /** An operand that inherits from a marked class is marked too, so that one test serves both their intersections. */
  private mark(lowered: ReadonlySet<string>): void {
    const needed = new Set([...this.summaries.values()].flatMap(({ marked }) => marked));
    const operands = this.sharing.nominal.flatMap(({ classes }) => classes.filter(canBeMarked).map(({ cls }) => cls));
    for (const cls of [...needed, ...operands.filter((one) => one.inherits((ancestor) => needed.has(ancestor)))]) {
      if (!lowered.has(cls.module.file)) continue;
      this.marked.add(cls);
      this.change(cls);
    }
  }

  private change({ module, binding }: ClassDef): void {
    this.changedClasses.set(
      module.file,
      (this.changedClasses.get(module.file) ?? new Set<Statement>()).add(binding.statement),
    );
  }

  /** A failure stops this one file. Lowering it meets a limit again, and reports that at its place. */
  private attempt({ file }: Module, work: () => void): void {
    try {
      withinLimits(work);
    } catch (error) {
      if (!this.failures.has(file)) this.failures.set(file, error);
    }
  }

  private get additions(): Addition[] {
    return [...this.summaries.values()].flatMap(({ additions }) => additions);
  }

  private definitionsOf(list: "typeNames" | "destinationNames" | "functionNames"): Definition[] {
    return [...this.summaries].flatMap(([module, summary]) => summary[list].map((name) => ({ module, name })));
  }

  /** An alias or a subclass of what was found is a name to look for in its turn. */
  private findTypes(): Types {
    const all = new Map<string, Definition>();
    for (;;) {
      const { types, callables } = this.readTypes();
      const found = types.filter((definition) => !all.has(keyOf(definition)));
      if (found.length === 0) return { types: [...all.values()], callables };
      for (const definition of found) all.set(keyOf(definition), definition);
      this.typeNames.learn(found, namesOneOf([...all.values()]));
    }
  }

  /** Reads every file that the names known so far lead to. */
  private readTypes(): Types {
    const modules = this.sources
      .filter(
        (source) => ampersandsIn(source).length > 0 || this.markers.occursIn(source) || this.typeNames.occursIn(source),
      )
      .map(({ file }) => this.loader.moduleAt(file));
    for (const module of modules) this.attempt(module, () => this.summaries.set(module, this.summaryOf(module)));
    for (const site of [...this.summaries.values()].flatMap(({ results }) => results))
      this.attempt(site.module, () => this.builders.learnStep(site));
    for (const module of this.builders.isEmpty ? [] : modules)
      if (this.typeNames.occursIn(module.source)) this.attempt(module, () => this.learnStates(module));
    const withSubclasses = (cls: ClassDef) => [cls, ...this.subclassesOf(cls, cls.module)];
    const builders = this.builders.rootClasses.flatMap(withSubclasses);
    this.builderClasses = new Map();
    for (const cls of new Set(builders))
      this.builderClasses.set(cls.module, [...(this.builderClasses.get(cls.module) ?? []), cls]);
    const classes = new Set(
      this.additions.flatMap(({ name, owner }) => (name === "__call__" && owner ? withSubclasses(owner) : [])),
    );
    const instances = classes.size > 0 ? modules.flatMap((module) => this.callableInstancesIn(module, classes)) : [];
    const callables = [...classes, ...instances];
    return { types: [...this.definitionsOf("typeNames"), ...builders, ...callables], callables };
  }

  private callableInstancesIn(module: Module, callables: ReadonlySet<ClassDef>): Definition[] {
    const terms: Term[] = [];
    for (const statement of module.source.scanError ? [] : this.typeNames.statementsIn(module))
      this.attempt(module, () => terms.push(...callableInstancesIn({ module, statement }, callables)));
    return terms.map((term) => ({ ...term, module }));
  }

  private learnStates(module: Module): void {
    for (const site of this.sitesOf(module)) this.builders.learn(site);
  }

  private sitesOf(module: Module): TypeSite[] {
    return this.typedStatementsOf(module).flatMap((statement) => typeSitesIn({ module, statement }));
  }

  private summaryOf(module: Module): Summary {
    const key = `${this.markers.keyFor(module.source)} ${this.typeNames.keyFor(module.source)}`;
    if (summaries.get(module)?.key !== key)
      summaries.set(module, { key, summary: summarize(this.sitesOf(module), module) });
    return summaries.get(module)!.summary;
  }
}

function namesOneOf(definitions: readonly Definition[]): (binding: Binding) => boolean {
  const keys = new Set(definitions.map(keyOf));
  return (binding) => {
    const meaning = meaningOf(binding);
    return meaning.kind === "definition" && keys.has(keyOf(meaning.binding));
  };
}

function namesMarker(binding: Binding): boolean {
  const isOfHolder = binding.kind === "import" && isMarkerHolder(binding.imported.name, binding.module.loader.settings);
  return isOfHolder || meaningOf(binding).kind === "marker";
}
