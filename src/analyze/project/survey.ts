// What must be known of the whole project before any file is lowered: the names that lead to an intersection. It is
// worked out from the summaries of the modules, which are kept, so that doing so again after an edit is cheap.
import { withinLimits } from "../../limits.ts";
import { markerWords } from "../../resolve/markers.ts";
import type { Module } from "../../resolve/module.ts";
import { ampersandsIn } from "../search/candidates.ts";
import { keyOfTerm, MARKER, NameIndex, statementsMentioning, type Term } from "../search/name-index.ts";
import { NameSearch } from "../search/name-search.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { typeSitesIn, type TypeSite } from "../signatures/type-sites.ts";
import { builderUsesIn, planBuilders, type BuilderPlan } from "./builder-plans.ts";
import { callableInstancesIn } from "./callable-instances.ts";
import { distinctClasses, type ClassFacts } from "./class-facts.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { statementsToRead, type Mentions } from "./relevant-statements.ts";
import { summarize, type Summary } from "./summary.ts";

/** What reading a module gave. Neither part is there if it met a limit, which lowering meets again and reports. */
interface Reading<Value> {
  value?: Value;
  failure?: string;
}

export class Survey {
  readonly markers: NameIndex;
  /** The names whose uses may need a change: those of the next two, and of some destinations. */
  readonly trackedNames: NameIndex;
  /** Aliases and classes that lead to an intersection, and what holds an instance whose call adds members. */
  readonly typeNames: NameIndex;
  /** Adding functions, and those instances with their classes. */
  readonly addingNames: NameIndex;
  readonly tracked: Term[];
  /** The files with an `&` that may be an intersection. */
  readonly withAmpersand: ReadonlySet<string>;
  readonly summaries = new Map<string, Summary>();
  /** What went wrong inside protomerge while it read a file. */
  readonly failures = new Map<string, string>();
  builders: BuilderPlan[] = [];
  /** The builders and their subclasses. */
  builderClasses: ClassFacts[] = [];

  private readonly summaryOf = this.reader("summary", (module, mentions) =>
    summarize(sitesIn(module, mentions), module),
  );
  private readonly builderUsesOf = this.reader("builder uses", (module, mentions) =>
    builderUsesIn(sitesIn(module, mentions)),
  );
  private readonly callablesOf = this.reader("callables", (module, { names }, classes) =>
    (module.source.scanError ? [] : statementsMentioning(module, names)).flatMap((statement) =>
      callableInstancesIn({ module, statement }, new Set(classes)),
    ),
  );

  constructor(
    private readonly files: ProjectFiles,
    private readonly hierarchy: Hierarchy,
  ) {
    const ampersands = files.search("ampersand", (source) => (ampersandsIn(source).length > 0 ? [true] : []));
    this.withAmpersand = new Set(ampersands.keys());
    const { words, clues } = markerWords(files.loader.settings);
    this.markers = new NameIndex(files, new NameSearch(new Set(words), clues));
    this.markers.learn([], new Set([MARKER]));
    this.typeNames = new NameIndex(files);
    const { types, callables } = this.findTypes();
    const adding = [...callables, ...this.additions.filter(({ name }) => !/^__.*__$/.test(name))];
    const others = [...types, ...adding, ...this.termsOf("destinationNames")];
    const functions = this.termsOf("functionNames");
    const onlyCalled = new Set(functions.map(({ name }) => name));
    for (const { name } of others) onlyCalled.delete(name);
    this.tracked = [...others, ...functions];
    this.trackedNames = new NameIndex(files, new NameSearch(new Set(), [], onlyCalled));
    this.trackedNames.learn(this.tracked, new Set(this.tracked.map(keyOfTerm)));
    this.addingNames = new NameIndex(files, undefined, this.trackedNames);
    this.addingNames.learn(adding, new Set(adding.map(keyOfTerm)));
  }

  get additions(): Summary["additions"] {
    return [...this.summaries.values()].flatMap(({ additions }) => additions);
  }

  /** An alias or a subclass of what was found is a name to look for in its turn. */
  private findTypes(): { types: Term[]; callables: Term[] } {
    const all = new Map<string, Term>();
    for (;;) {
      const { types, callables } = this.readTypes();
      const found = types.filter((term) => !all.has(keyOfTerm(term)));
      if (found.length === 0) return { types: [...all.values()], callables };
      for (const term of found) all.set(keyOfTerm(term), term);
      this.typeNames.learn(found, new Set(all.keys()));
    }
  }

  /** Reads every file that the names known so far lead to. `callables` are the types that add members when called. */
  private readTypes(): { types: Term[]; callables: Term[] } {
    const [markers, typeNames] = [this.markers.mentions, this.typeNames.mentions];
    const files = this.files.all.filter(
      (file) => this.withAmpersand.has(file) || markers.has(file) || typeNames.has(file),
    );
    this.summaries.clear();
    for (const file of files) {
      const summary = this.summaryOf(file);
      if (summary) this.summaries.set(file, summary);
    }
    const hasBuilders = [...this.summaries.values()].some(({ hasBuilderStep }) => hasBuilderStep);
    this.builders = hasBuilders ? planBuilders(files.flatMap((file) => this.builderUsesOf(file) ?? [])) : [];
    this.builderClasses = this.withSubclasses(this.builders.flatMap(({ roots }) => roots.map(({ cls }) => cls)));
    const classes = this.withSubclasses(
      this.additions.flatMap(({ name, owner }) => (name === "__call__" && owner ? owner : [])),
    );
    const ids = classes.map(({ id }) => id);
    const instances = ids.length > 0 ? files.flatMap((file) => this.callablesOf(file, ids) ?? []) : [];
    const callables = [...classes.map(termOf), ...instances];
    return { types: [...this.termsOf("typeNames"), ...this.builderClasses.map(termOf), ...callables], callables };
  }

  private withSubclasses(classes: readonly ClassFacts[]): ClassFacts[] {
    return distinctClasses(classes.flatMap((cls) => [cls, ...this.hierarchy.subclassesOf(cls, this.typeNames.all)]));
  }

  private termsOf(list: "typeNames" | "destinationNames" | "functionNames"): Term[] {
    return [...this.summaries].flatMap(([file, summary]) => summary[list].map((name) => ({ file, name })));
  }

  /** Makes a kept query of one module, with the names known at the time. A failure stops this one file. */
  private reader<Value>(
    name: string,
    read: (module: Module, mentions: Mentions, classes: readonly string[]) => Value,
  ): (file: string, classes?: readonly string[]) => Value | undefined {
    const attempt = (file: string, mentions: Mentions, classes: readonly string[]): Reading<Value> => {
      const reading: Reading<Value> = {};
      try {
        withinLimits(() => (reading.value = read(this.files.loader.wholeModuleAt(file), mentions, classes)));
      } catch (error) {
        reading.failure = error instanceof Error ? error.message : String(error);
      }
      return reading;
    };
    let query: typeof attempt | undefined;
    return (file, classes = []) => {
      query ??= this.files.loader.memory.queries.defineKept(name, attempt);
      const mentions = { markers: this.markers.offsetsIn(file), names: this.typeNames.offsetsIn(file) };
      const { value, failure } = query(file, mentions, classes);
      if (failure !== undefined && !this.failures.has(file)) this.failures.set(file, failure);
      return value;
    };
  }
}

const termOf = ({ name, address }: ClassFacts): Term => ({ name, file: address.file });

const sitesIn = (module: Module, mentions: Mentions): TypeSite[] =>
  statementsToRead(module, mentions).flatMap((statement) => typeSitesIn({ module, statement }));
