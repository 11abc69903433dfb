// Finds the files that an import leads to, wherever one of the checkers would look.
import { isEnvironment } from "../../environment/site-packages.ts";
import type { DiskHost } from "../../input/disk-host.ts";
import { TYPESHED } from "../../input/typeshed.ts";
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
  private readonly found = new Map<string, string[]>();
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

  /** The import roots that editable installs add, as far as they have been needed. */
  get editableRoots(): string[] {
    return this.asked?.source ?? [];
  }

  /** Where third-party imports are found. The user's own packages come before their installed copies. */
  sitePackages(): string[] {
    const { installed, source } = this.environment;
    return [...this.installedRoots, ...this.configuredSites, ...installed, ...source];
  }

  /** The user's files that a dotted name leads to, for an importer in this folder. */
  find(name: string, folder: string): string[] {
    const key = `${folder}\0${name}`;
    if (!this.found.has(key))
      this.found.set(
        key,
        name.startsWith(".") ? relativeModulesOf(name, folder, this.host) : this.findAbsolute(name, folder),
      );
    return this.found.get(key)!;
  }

  private findAbsolute(name: string, folder: string): string[] {
    const { host, workingFolders } = this;
    const parts = name.split(".");
    const filesIn = (root: string) => modulesOf(parts, root, host);
    const holdsIt = (root: string) => filesIn(root).length > 0;
    const known = [...new Set([rootAbove(folder, host), ...this.roots])];
    if ([parts[0]!, `${parts[0]}.pyi`].some((entry) => host.entries(TYPESHED).has(entry)))
      return known.flatMap(filesIn);

    const environment = workingFolders.some(holdsIt) ? this.asked : this.environment;
    const roots = [...new Set([...known, ...(environment?.source ?? [])])].filter(holdsIt);
    const sites = [...this.configuredSites, ...(environment?.installed ?? [])].filter(holdsIt);
    const [root, site] = [roots[0], sites[0]];
    if (root !== undefined) {
      if (site !== undefined) this.installedRoots.add(root);
      return roots.flatMap(filesIn);
    }
    if (site !== undefined) {
      for (const file of filesIn(site)) this.installedFiles.set(file, site);
      return [];
    }
    // All checkers but mypy try the folders above the importer last.
    const isInProject = (above: string) => workingFolders.some((working) => contains(working, above));
    const parent = ancestors(folder).filter(isInProject).find(holdsIt);
    if (parent !== undefined && parent === rootAbove(parent, host)) this.parentRoots.add(parent);
    return parent === undefined ? [] : filesIn(parent);
  }
}
