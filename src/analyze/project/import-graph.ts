// Which of the project's files import which, and so where generated code may import from. A generated import never
// makes a cycle, nor leads from shipped code to tests, nor from a package to one that depends on it.
import path from "node:path";
import { digestOf } from "../../digest.ts";
import { addTo } from "../../lists.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { Module } from "../../resolve/module.ts";
import { searchFor } from "../search/name-search.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { postOrder, topologicalRanks } from "./graph.ts";

const SUPPORTING_CODE =
  /(?:^|[\\/])(?:tests?|testing|examples?|docs?|scripts|benchmarks?|conftest|test_\w*|\w*_test)(?:[\\/]|\.pyi?$)/;

/** False for a script or a notebook, which may import modules but is not one. */
const isImportable = (file: string) => /\.pyi?$/.test(file);

const IMPORT = searchFor("import");

export class ImportGraph {
  private readonly loader: Loader;
  private readonly imports = new Map<string, string[]>();
  private readonly keptImportsOf: (file: string) => string[];
  private readonly reached = new Map<string, Set<string>>();
  private readonly neighbours = new Map<string, Set<string>>();
  private readonly packages = new Map<string, string>();
  private ranks = new Map<string, number>();
  /** All the packages that lead to an intersection, if `leadingTo` had to find them. */
  private leading: ReadonlySet<string> | undefined;
  private topNames: Set<string> | undefined;
  private packageReach: Map<string, Set<string>> | undefined;

  constructor(private readonly files: ProjectFiles) {
    const { loader } = files;
    const { queries } = loader.memory;
    this.loader = loader;
    const mayBeOwn = queries.defineCheap("is in a path", (name: string) => {
      this.topNames ??= new Set(files.all.flatMap((file) => file.replace(/\.pyi?$/, "").split(/[\\/]|-stubs/)));
      return this.topNames.has(name);
    });
    this.keptImportsOf = queries.defineKept("imports", (file: string) =>
      readImports(loader.wholeModuleAt(file), mayBeOwn),
    );
  }

  /** Directly or not, for checkers or at run time. */
  dependsOn(file: string, target: string): boolean {
    if (file === target || this.importsOf(file).includes(target)) return true;
    const [own, other] = [this.ranks.get(file), this.ranks.get(target)];
    if (own !== undefined && (other === undefined ? !this.isUpstream(target) : other >= own)) return other === own;
    if (!this.reached.has(file)) this.reached.set(file, new Set(postOrder([file], this.importsOf)));
    return this.reached.get(file)!.has(target);
  }

  /** An import that is new must follow the order that `sort` has fixed. */
  mayImport(importer: string, target: string): boolean {
    if (!this.files.has(target)) return true;
    if (!isImportable(target)) return importer === target;
    const isEarlier = (this.isUpstream(target) ? -1 : this.ranks.get(target)!) < this.ranks.get(importer)!;
    const [from, to] = [this.packageOf(importer), this.packageOf(target)];
    const isAllowed = isEarlier && (this.isSupporting(importer) || !this.isSupporting(target));
    return (isAllowed && from === to) || this.dependsOn(importer, target) || (isAllowed && this.mayDependOn(from, to));
  }

  /** Those of the modules whose package holds a target, or leads to one. Only files that name such a package are read. */
  leadingTo(targets: readonly string[], modules: readonly string[]): string[] {
    const leading = new Set<string>();
    const leads = (file: string) => leading.has(this.packageOf(file));
    let rest = this.files.all;
    for (let found = targets; found.length > 0;) {
      const packages = [...new Set(found.map((file) => this.packageOf(file)))];
      for (const one of packages) leading.add(one);
      if (modules.every(leads)) return [...modules];
      const names = searchFor(...packages.map((one) => path.basename(one).replace(/(?:-stubs|\.pyi?)$/, "")));
      const naming = this.files.mentioning(names);
      rest = rest.filter((file) => !leads(file));
      found = rest.filter(
        (file) =>
          // A folder without `__init__.py` inside a package can import it by dots alone.
          (packages.some((one) => file.startsWith(one)) || naming.has(file)) && this.importsOf(file).some(leads),
      );
    }
    this.leading = leading;
    return modules.filter(leads);
  }

  /** Each module after those that it depends on, and each package after those that it does. */
  sort(modules: readonly string[]): string[] {
    if (modules.length < 2) return [...modules];
    const packages = new Set(modules.map((file) => this.packageOf(file)));
    // A subclass that fits an intersection may stand in a package that was not known to take part.
    if (modules.some((file) => this.isUpstream(file))) this.leading = undefined;
    const files = this.files.all.filter((file) => packages.has(this.packageOf(file)));
    const edges = (file: string) => this.importsOf(file).filter((one) => !this.isUpstream(one));
    const graph = postOrder(files, edges).map((file) => [file, edges(file)]);
    // Most edits change no import, so the order is kept under a digest of all that it follows from.
    const ranks = this.loader.memory.queries.defineKept<[string], [string, number][]>("order", () => [
      ...topologicalRanks(this.byFolders(files, 0), edges),
    ]);
    this.ranks = new Map(ranks(digestOf(JSON.stringify([files, graph]))));
    return modules.toSorted((a, b) => this.ranks.get(a)! - this.ranks.get(b)! || (a < b ? -1 : 1));
  }

  /** It is known to lead to none of the sorted modules. So it comes before them all, and its imports need no reading. */
  private isUpstream(file: string): boolean {
    return this.leading?.has(this.packageOf(file)) === false;
  }

  /** Orders the entries of one folder by the imports between them, and then those of each entry. */
  private byFolders(files: readonly string[], depth: number): string[] {
    if (files.length < 2) return [...files];
    const entryOf = new Map(files.map((file) => [file, file.split(path.sep)[depth]!]));
    const entries = new Map<string, string[]>();
    const weight = (file: string) => Number(this.isSupporting(file)) * 2 + Number(this.packageOf(file) === file);
    const preferred = files
      .map((file) => ({ file, weight: weight(file) }))
      .sort((a, b) => a.weight - b.weight || (a < b ? -1 : 1));
    for (const { file } of preferred) addTo(entries, entryOf.get(file)!, file);
    const edges = (entry: string) => {
      const own = entries.get(entry)!;
      const targets: string[] = [];
      for (const file of this.isSupporting(own[0]!) ? own : own.filter((one) => !this.isSupporting(one)))
        for (const imported of this.importsOf(file)) if (entryOf.has(imported)) targets.push(entryOf.get(imported)!);
      return targets;
    };
    const order = entries.size === 1 ? [...entries.keys()] : postOrder(entries.keys(), edges);
    return order.flatMap((entry) => this.byFolders(entries.get(entry)!, depth + 1));
  }

  /** Where neither depends on the other, their values may still meet in a third. A library's packages stay apart. */
  private mayDependOn(from: string, to: string): boolean {
    const reach = (this.packageReach ??= this.findPackageReach());
    if (reach.get(from)!.has(to)) return true;
    return !this.loader.settings.library && !reach.get(to)!.has(from) && this.neighboursOf(from, reach).has(to);
  }

  /** The packages that some package imports beside this one. */
  private neighboursOf(name: string, reach: ReadonlyMap<string, Set<string>>): Set<string> {
    if (!this.neighbours.has(name))
      this.neighbours.set(name, new Set([...reach.values()].flatMap((all) => (all.has(name) ? [...all] : []))));
    return this.neighbours.get(name)!;
  }

  private findPackageReach(): Map<string, Set<string>> {
    const imports = new Map<string, Set<string>>();
    for (const file of this.files.all) {
      const packages = imports.get(this.packageOf(file)) ?? new Set();
      for (const imported of this.importsOf(file)) packages.add(this.packageOf(imported));
      imports.set(this.packageOf(file), packages);
    }
    return new Map([...imports.keys()].map((name) => [name, new Set(postOrder([name], (one) => imports.get(one)!))]));
  }

  /** The folder of its top-level package, or else the file itself. */
  private packageOf(file: string): string {
    if (!this.packages.has(file)) {
      const end = file.indexOf(path.sep, this.loader.packageRoot(path.dirname(file)).length + 1);
      this.packages.set(file, end < 0 ? file : file.slice(0, end));
    }
    return this.packages.get(file)!;
  }

  private isSupporting(file: string): boolean {
    return !isImportable(file) || SUPPORTING_CODE.test(file.slice(this.loader.settings.root.length));
  }

  private readonly importsOf = (file: string): string[] => {
    if (!this.imports.has(file))
      this.imports.set(file, this.files.has(file) ? this.keptImportsOf(file).filter((one) => this.files.has(one)) : []);
    return this.imports.get(file)!;
  };
}

/** Looking for a top-level name that cannot be the project's own could start an interpreter. */
function readImports(module: Module, mayBeOwn: (name: string) => boolean): string[] {
  const { source, loader } = module;
  const find = (name: string) =>
    name.startsWith(".") || mayBeOwn(name.split(".")[0]!) ? loader.find(name, module) : undefined;
  const statements = source.scanError ? [] : IMPORT.statementsIn(source).filter(({ kind }) => kind === "import");
  const found = statements.flatMap((statement) => {
    const syntax = source.syntaxOf(statement);
    if (syntax.kind !== "import") return [];
    const { from } = syntax;
    if (from === undefined)
      return syntax.names.flatMap(({ name, alias }) => [find(name), alias ? undefined : find(name.split(".")[0]!)]);
    const holder = find(from);
    return syntax.names.map(
      ({ name }) =>
        (holder?.folders.length ? find(from.endsWith(".") ? from + name : `${from}.${name}`) : undefined) ?? holder,
    );
  });
  return [...new Set(found.flatMap((one) => one?.module?.file ?? []))];
}
