// Finds the files that an import leads to, wherever one of the checkers would look.
import { isEnvironment } from "../../environment/site-packages.ts";
import type { DiskHost } from "../../input/disk-host.ts";
import { TYPESHED } from "../../input/typeshed.ts";
import { type InstalledLibrary, installedLibraries } from "../../libraries/installed.ts";
import { restore, type RestoredLibrary } from "../../libraries/restore.ts";
import { ancestors, contains } from "../../system/paths.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { environmentFolders, interpretersOf, type ImportFolders } from "./import-roots.ts";
import { modulesOf, relativeModulesOf, rootAbove } from "./imports.ts";

export class ImportFinder {
  /** The import roots that were found only as a folder above an importing file. */
  readonly parentRoots = new Set<string>();
  /** The import roots with a package that is also installed, as the project's own wheel is under tox. */
  readonly installedRoots = new Set<string>();
  /** The imported files in installed packages, each with the folder that it is installed in. */
  readonly installedFiles = new Map<string, string>();
  /** The restored source of the imported packages that have a description. */
  readonly libraries: RestoredLibrary[] = [];
  /** Those with a description that no import has led to yet. */
  private unusedLibraries: Set<InstalledLibrary> | undefined;
  /** The answers of `findInRoots`, by the importer's root and the name. */
  private readonly found = new Map<string, Map<string, string[] | undefined>>();
  private asked: ImportFolders | undefined;

  constructor(
    private readonly plan: CheckPlan,
    private readonly host: DiskHost,
    /** The import roots that are known without an interpreter, in order. */
    private readonly roots: readonly string[],
    /** The folders that the checkers run in, or are configured in. */
    private readonly workingFolders: readonly string[],
    /** The folders with installed packages that the checkers' settings name. */
    private readonly configuredSites: readonly string[],
  ) {
    // An environment's layout tells its folders. Any other interpreter is started only once an import needs it.
    if (interpretersOf(plan).every(isEnvironment)) this.asked = environmentFolders(plan);
  }

  private get environment(): ImportFolders {
    return (this.asked ??= environmentFolders(this.plan));
  }

  /** The import roots that editable installs add, as far as they have been needed. A restored library is like one. */
  get editableRoots(): string[] {
    return [...(this.asked?.source ?? []), ...this.libraries.map(({ root }) => root)];
  }

  /** Where third-party imports are found. The user's own packages come before their installed copies. */
  sitePackages(): string[] {
    const { installed, source } = this.environment;
    return [...this.installedRoots, ...this.configuredSites, ...installed, ...source];
  }

  /** The user's files that these dotted names lead to, for an importer in this folder. */
  find(names: Iterable<string>, folder: string): string[] {
    const ownRoot = rootAbove(folder, this.host);
    const known = this.found.get(ownRoot) ?? new Map<string, string[] | undefined>();
    this.found.set(ownRoot, known);
    return [...names].flatMap((name) => {
      if (name.startsWith(".")) return relativeModulesOf(name, folder, this.host);
      if (!known.has(name)) known.set(name, this.findInRoots(name.split("."), ownRoot));
      return known.get(name) ?? this.findInParents(name.split("."), folder);
    });
  }

  /** Looks in the import roots and the environment. Empty for a module that is not the user's; undefined for none. */
  private findInRoots(parts: readonly string[], ownRoot: string): string[] | undefined {
    const { host, workingFolders } = this;
    const filesIn = (root: string) => modulesOf(parts, root, host);
    const holdsIt = (root: string) => filesIn(root).length > 0;
    const known = [...new Set([ownRoot, ...this.roots])];
    const standard = host.entries(TYPESHED);
    if (standard.has(parts[0]!) || standard.has(`${parts[0]}.pyi`)) return known.flatMap(filesIn);

    const environment = this.asked ?? (workingFolders.some(holdsIt) ? undefined : this.environment);
    const roots = [...new Set([...known, ...(environment?.source ?? [])])].filter(holdsIt);
    const libraries = roots.length === 0 ? this.librariesNamed(parts[0]!) : [];
    const restored = libraries.flatMap(({ root }) => filesIn(root));
    if (restored.length > 0) return restored;
    const site = [...this.configuredSites, ...(environment?.installed ?? [])].find(holdsIt);
    if (site === undefined) return roots.length > 0 ? roots.flatMap(filesIn) : undefined;
    if (roots[0] !== undefined) this.installedRoots.add(roots[0]);
    else for (const file of filesIn(site)) this.installedFiles.set(file, site);
    return roots.flatMap(filesIn);
  }

  /** Looks in the project's folders above the importer, as all checkers but mypy do last. */
  private findInParents(parts: readonly string[], folder: string): string[] {
    for (const parent of ancestors(folder)) {
      if (!this.workingFolders.some((working) => contains(working, parent))) break;
      const files = modulesOf(parts, parent, this.host);
      if (files.length === 0) continue;
      if (parent === rootAbove(parent, this.host)) this.parentRoots.add(parent);
      return files;
    }
    return [];
  }

  /** Restores the installed packages below a top-level name when it is first asked for. */
  private librariesNamed(top: string): RestoredLibrary[] {
    const unused = (this.unusedLibraries ??= new Set(
      installedLibraries([...this.configuredSites, ...this.environment.installed]),
    ));
    const wanted = [...unused].filter((library) => library.topName === top && unused.delete(library));
    this.libraries.push(...wanted.flatMap((library) => restore(library, this.plan.options.cache) ?? []));
    return this.libraries.filter(({ topName }) => topName === top);
  }
}
