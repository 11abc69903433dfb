// What is decided for the whole project before any module is lowered. It is plain data, made again after each change.
import { addTo } from "../../lists.ts";
import type { Address } from "../../resolve/addresses.ts";
import { searchFor } from "../search/name-search.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import type { BuilderPlan } from "./builder-plans.ts";
import { distinctClasses, type ClassFacts } from "./class-facts.ts";
import { Hierarchy } from "./hierarchy.ts";
import { ImportGraph } from "./import-graph.ts";
import { MemberIndex } from "./member-search.ts";
import { Sharing } from "./sharing.ts";
import { Survey } from "./survey.ts";

export class Plan {
  readonly hierarchy: Hierarchy;
  readonly imports: ImportGraph;
  readonly members: MemberIndex;
  readonly survey: Survey;
  readonly sharing: Sharing;
  /** The files in which something may change; the text of any other shows that nothing can. */
  readonly concernedFiles: ReadonlySet<string>;
  /** The ids of the classes that get a member by which a protocol can ask for them. */
  readonly marked: ReadonlySet<string>;
  /** The same classes, by file. */
  readonly markedClasses: ReadonlyMap<string, Address[]>;
  /** By file, the builders and their subclasses. */
  readonly builderClasses: ReadonlyMap<string, Address[]>;
  /** By the key of the first root. */
  readonly builders: ReadonlyMap<string, BuilderPlan>;
  /** By the id of a class, the keys of the builders that it is a root of. */
  readonly buildersByRoot = new Map<string, string[]>();
  /** The adding methods, by name. */
  readonly methods = new Map<string, Address[]>();

  constructor(private readonly files: ProjectFiles) {
    this.hierarchy = new Hierarchy(files);
    this.imports = new ImportGraph(files);
    this.members = new MemberIndex(files);
    const survey = (this.survey = new Survey(files, this.hierarchy));
    for (const { name, owner, address } of survey.additions) if (owner) addTo(this.methods, name, address);
    const inventories = new Map([...survey.summaries].map(([file, { inventory }]) => [file, inventory]));
    this.sharing = new Sharing(inventories, this.usersOfTrackedNames(), this.imports);
    const marked = this.classesToMark();
    this.marked = new Set(marked.map(({ id }) => id));
    this.markedClasses = byFile(marked);
    const lists = [survey.withAmpersand, survey.markers.mentions, survey.trackedNames.mentions, this.markedClasses];
    this.concernedFiles = new Set(files.all.filter((file) => lists.some((list) => list.has(file))));
    this.builderClasses = byFile(survey.builderClasses);
    this.builders = new Map(survey.builders.map((plan) => [plan.roots[0]!.key, plan]));
    for (const [key, { roots }] of this.builders) for (const { cls } of roots) addTo(this.buildersByRoot, cls.id, key);
  }

  /** The names of the members of each protocol that the project defines, or intersects with a class. */
  get protocolMembers(): string[][] {
    const intersected = [...this.survey.summaries.values()].flatMap(({ inventory }) => inventory.protocolMembers);
    const lists = [...this.hierarchy.protocolMembers, ...intersected].map((names) => names.toSorted().join(" "));
    return [...new Set(lists)].sort().map((list) => list.split(" "));
  }

  /** Skips packages that import no intersection, unless they call an adding method by name. That spares sorting them. */
  private usersOfTrackedNames(): string[] {
    const { tracked, trackedNames, summaries } = this.survey;
    const { mentions } = trackedNames;
    const callers = [...this.files.mentioning(searchFor(...this.methods.keys()))].filter((file) => mentions.has(file));
    const writers = [...summaries].filter(([, { inventory }]) => inventory.kinds.length > 0).map(([file]) => file);
    const targets = [...tracked.map(({ file }) => file), ...writers, ...callers];
    return this.imports.leadingTo(targets, [...mentions.keys()]);
  }

  /** An operand that inherits from a marked class is marked too, so that one test serves both their intersections. */
  private classesToMark(): ClassFacts[] {
    const summaries = [...this.survey.summaries.values()];
    const needed = summaries.flatMap(({ marked }) => marked);
    const ids = new Set(needed.map(({ id }) => id));
    const heirs = summaries
      .flatMap(({ inventory }) => inventory.classes)
      .filter(({ ancestors }) => ancestors.some((id) => ids.has(id)));
    return distinctClasses([...needed, ...heirs]).filter(({ address }) => this.files.has(address.file));
  }
}

/** In an order that does not depend on other files. */
function byFile(classes: readonly ClassFacts[]): Map<string, Address[]> {
  const lists = new Map<string, Address[]>();
  for (const { address } of classes) addTo(lists, address.file, address);
  for (const list of lists.values()) list.sort((a, b) => (String(a.path) < String(b.path) ? -1 : 1));
  return lists;
}
