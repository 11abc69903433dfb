// Finds modules by name, in the order of PEP 561, and notes what each query and each module has used.
import path from "node:path";
import type { Memory } from "../incremental/memory.ts";
import type { Library, Settings } from "../settings.ts";
import { Source } from "../syntax/source.ts";
import { changesInterface } from "./changes.ts";
import type { EntryKind, Host } from "./host.ts";
import { Module, type Origin } from "./module.ts";

/** What an import finds. A namespace package has folders and no module. */
export interface Package {
  name: string;
  module: Module | undefined;
  folders: string[];
  origin: Origin;
}

/** These say what types mean, so they come from typeshed even in a tree that holds the standard library. */
const TYPE_SYSTEM = new Set(["builtins", "typing", "typing_extensions", "abc", "collections", "_collections_abc"]);

const LAST_PART = /^(.*\.)?(.*)$/;

export class Loader {
  private readonly sources = new Map<string, Source>();
  private readonly modules = new Map<string, Module>();
  private readonly found = new Map<string, Package | undefined>();
  private readonly foundFrom = new Map<string, Map<string, Package | undefined>>();
  private readonly standardModules = new Map<string, Module>();
  private readonly packageRoots = new Map<string, string>();
  private readonly projectRoots: string[];
  private readonly base: Loader = this;

  constructor(
    private readonly host: Host,
    readonly settings: Settings,
    readonly memory: Memory,
  ) {
    const { root } = settings;
    const source = path.join(root, "src");
    const hasSourceLayout = this.kindOf(root, "src") === "folder" && !this.initFile(source);
    this.projectRoots = [...(hasSourceLayout ? [source] : []), this.packageRoot(root)];
  }

  /** The running query comes to depend on the whole text. */
  sourceOf(file: string): Source {
    this.memory.queries.noteText(file);
    return this.read(file);
  }

  /** The running query comes to depend on the module's interface. */
  moduleAt(file: string): Module {
    this.memory.queries.noteModule(file);
    return this.modules.get(file) ?? this.load(file, this.nameOf(file), "project");
  }

  /** For a query that reads all of a module. */
  wholeModuleAt(file: string): Module {
    this.sourceOf(file);
    return this.moduleAt(file);
  }

  private read(file: string): Source {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = new Source(file, this.host.readText(file) ?? "")));
    return source;
  }

  /** What `import name` finds; leading dots make the name relative to the importer. */
  import(name: string, importer: Module): Package | undefined {
    if (!importer.imports.has(name)) importer.imports.set(name, this.noteUse(this.find(name, importer), importer));
    return importer.imports.get(name);
  }

  /** What `import` would find. The importer does not come to depend on it. */
  find(name: string, importer: Module): Package | undefined {
    if (importer.origin !== "stdlib") this.memory.uses.noteSought(importer.file, name);
    const isRelative = name.startsWith(".");
    // An absolute name means the same throughout a package.
    const viewpoint = isRelative ? importer.file : this.viewpointOf(importer);
    const known = this.foundFrom.get(viewpoint) ?? new Map<string, Package | undefined>();
    this.foundFrom.set(viewpoint, known);
    if (!known.has(name)) known.set(name, this.findAnew(name, importer));
    return known.get(name);
  }

  private viewpointOf({ origin, folder }: Module): string {
    return origin === "project" ? this.packageRoot(folder) : origin;
  }

  private findAnew(name: string, importer: Module): Package | undefined {
    const { 1: outer, 2: last } = LAST_PART.exec(name)!;
    if (!last) return this.ancestorPackage(importer, name.length);
    if (!outer) return this.topLevel(last, importer);
    const parent = this.find(/^\.+$/.test(outer) ? outer : outer.slice(0, -1), importer);
    return parent && this.child(parent, last);
  }

  submodule(parent: Package, name: string, importer: Module): Package | undefined {
    if (importer.origin !== "stdlib") this.memory.uses.noteSought(importer.file, name);
    return this.noteUse(this.child(parent, name), importer);
  }

  private child(parent: Package, name: string): Package | undefined {
    return this.search(parent.folders, name, parent.name ? `${parent.name}.${name}` : name, parent.origin);
  }

  /** A module of the standard library that must exist. */
  standard(name: string): Module {
    const module =
      this.standardModules.get(name) ?? this.search([this.settings.typeshed], name, name, "stdlib")?.module;
    if (!module) throw new Error(`the stubs of the standard library are missing from ${this.settings.typeshed}`);
    this.standardModules.set(name, module);
    return module;
  }

  /** The places in which an absolute import is looked for, in words. */
  describeSearch(importer: Module): string {
    const relative = (folder: string) => path.relative(this.settings.root, folder) || ".";
    const folders = this.rootsFor(importer).map((folder) => `\`${relative(folder)}\``);
    const environment = this.settings.sitePackages().length > 0 ? ", the Python environment" : "";
    return `${folders.join(", ")} (from the input folder)${environment} or the standard library`;
  }

  /** The folder above the outermost regular package that holds `folder`. */
  packageRoot(folder: string): string {
    let root = this.packageRoots.get(folder);
    if (root === undefined) {
      const parent = path.dirname(folder);
      root = parent !== folder && this.initFile(folder) ? this.packageRoot(parent) : folder;
      this.packageRoots.set(folder, root);
    }
    return root;
  }

  /**
   * Reads the `changed` files anew, and resolves the imports of the `redirected` anew. `earlier` has the texts of files
   * that the memory knows of and this loader has not read.
   */
  update(changed: ReadonlySet<string>, redirected: readonly string[], earlier: ReadonlyMap<string, string>): void {
    const { uses } = this.memory;
    const interfaces = [...changed].filter((file) => {
      const before = this.sources.get(file) ?? (earlier.has(file) ? new Source(file, earlier.get(file)!) : undefined);
      this.sources.delete(file);
      return changesInterface(uses.names.get(file), before, () => this.read(file));
    });
    // Even where results hold, objects of the old text must not meet those of the new.
    for (const file of uses.withDependents([...changed, ...redirected])) this.modules.delete(file);
    this.found.clear();
    this.foundFrom.clear();
    this.memory.invalidate(changed, [...interfaces, ...redirected]);
  }

  private noteUse(found: Package | undefined, importer: Module): Package | undefined {
    if (found?.module && found.origin !== "stdlib") this.memory.uses.noteImport(importer.file, found.module.file);
    return found;
  }

  private topLevel(name: string, importer: Module): Package | undefined {
    const standard = () => this.search([this.settings.typeshed], name, name, "stdlib");
    if (importer.origin === "stdlib") return standard();
    const roots = importer.origin === "project" ? this.rootsFor(importer) : [];
    const own = this.search(roots, name, name, "project");
    const stubs = this.search(roots, `${name}-stubs`, name, "project");
    if (stubs?.module)
      return { ...stubs, folders: [...stubs.folders, ...((own ?? this.installed(name, undefined))?.folders ?? [])] };
    if (own?.module && (own.module.isStub || !TYPE_SYSTEM.has(name))) return own;
    return standard() ?? this.installed(name, own) ?? this.inputAsNamespace(name);
  }

  private installed(name: string, namespace: Package | undefined): Package | undefined {
    const folders = [...this.settings.sitePackages()];
    const portions = [`${name}-stubs`, name].flatMap(
      (folder) => this.search(folders, folder, name, "third-party") ?? [],
    );
    const regular = portions.find((portion) => portion.module);
    if (namespace && !regular) portions.unshift(namespace);
    const first = regular ?? portions[0];
    // Stub packages may be partial, so the real package's folder is searched after theirs.
    return first && { ...first, folders: portions.flatMap((portion) => portion.folders) };
  }

  private inputAsNamespace(name: string): Package | undefined {
    const { root } = this.settings;
    return name === path.basename(root) ? { name, module: undefined, folders: [root], origin: "project" } : undefined;
  }

  private rootsFor(importer: Module): string[] {
    const nearest = this.packageRoot(importer.folder);
    const { searchPaths } = this.settings;
    // Two members of a workspace may each have a top-level module of one name.
    const own = searchPaths.includes(nearest) ? [nearest] : [];
    return [...new Set([...own, ...this.projectRoots, ...searchPaths, nearest])];
  }

  private ancestorPackage(importer: Module, dots: number): Package {
    const folder = path.resolve(importer.file, ...Array<string>(dots).fill(".."));
    const parts = importer.name.split(".");
    const name = parts.slice(0, Math.max(0, parts.length - dots + (importer.isPackage ? 1 : 0))).join(".");
    const file = this.initFile(folder);
    const module = file === undefined ? undefined : this.load(file, name, importer.origin);
    const portions = !module && name ? (this.import(name, importer)?.folders ?? []) : [];
    return { name, module, folders: [...new Set([folder, ...portions])], origin: importer.origin };
  }

  private search(folders: string[], entry: string, name: string, origin: Origin): Package | undefined {
    const key = `${folders.join("\0")}\0${entry}`;
    if (this.found.has(key)) return this.found.get(key);
    let result: Package | undefined;
    for (const folder of folders) {
      const inner = this.kindOf(folder, entry) === "folder" ? path.join(folder, entry) : undefined;
      const init = inner && this.initFile(inner);
      const file = init ?? this.moduleFile(folder, entry);
      if (file !== undefined) {
        result = { name, module: this.load(file, name, origin), folders: init ? [inner] : [], origin };
        break;
      }
      if (inner) (result ??= { name, module: undefined, folders: [], origin }).folders.push(inner);
    }
    this.found.set(key, result);
    return result;
  }

  private kindOf(folder: string, name: string): EntryKind | undefined {
    const kind = this.host.entries(folder).get(name);
    if (!folder.startsWith(this.settings.typeshed)) this.memory.uses.noteEntry(folder, name, kind ?? "");
    return kind;
  }

  private initFile(folder: string): string | undefined {
    return this.moduleFile(folder, "__init__");
  }

  private moduleFile(folder: string, stem: string): string | undefined {
    const name = [`${stem}.pyi`, `${stem}.py`].find((candidate) => this.kindOf(folder, candidate) === "file");
    return name && path.join(folder, name);
  }

  private load(file: string, importedAs: string, origin: Origin): Module {
    let module = this.modules.get(file);
    if (!module) {
      const library = this.settings.libraries.find(({ root }) => isInside(root, file));
      const isOwn = origin === "project" && isInside(this.settings.root, file) && !library?.installedRoot;
      const kind = origin === "project" && !isOwn ? "third-party" : origin;
      module = new Module(
        this.loaderFor(library),
        this.read(file),
        isOwn ? this.nameOf(file) : importedAs,
        kind,
        library,
        isOwn ? this.memory.uses.namesOf(file) : undefined,
      );
      this.modules.set(file, module);
    }
    return module;
  }

  /** A library's modules share this loader's state, but see their own settings through it. */
  private loaderFor(library: Library | undefined): Loader {
    const { base } = this;
    if (!library) return base;
    return Object.create(base, { settings: { value: { ...base.settings, ...library.settings } } }) as Loader;
  }

  private nameOf(file: string): string {
    const { searchPaths, libraries } = this.settings;
    const all = [...searchPaths, ...this.projectRoots, ...libraries.map(({ root }) => root)];
    const roots = all.filter((root) => isInside(root, file));
    const deepest = roots.sort((a, b) => b.length - a.length)[0] ?? path.dirname(file);
    return dottedNameOf(file, deepest);
  }
}

export function dottedNameOf(file: string, root: string): string {
  const parts = file
    .replace(/([\\/]__init__)?\.(py[iw]?|ipynb)$/i, "")
    .slice(root.length)
    .split(path.sep);
  return parts
    .filter(Boolean)
    .map((part) => part.replace(/-stubs$/, ""))
    .join(".");
}

const isInside = (folder: string, file: string): boolean =>
  file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
