// What `check` lowers: the files to check, and every package of the user's that those import, directly or not.
import path from "node:path";
import { DiskHost } from "../../input/disk-host.ts";
import { settingsFor } from "../../config/options.ts";
import { ancestors, below, commonFolder, contains, isFolder, overlaps } from "../../system/paths.ts";
import { isNotebook } from "../../input/notebook.ts";
import { PROJECT_MARKS } from "../../project/walk.ts";
import type { Settings } from "../../settings.ts";
import { ImportFinder } from "./import-finder.ts";
import { configuredFolders, type ImportFolders } from "./import-roots.ts";
import { importsOf, isNamespace, isPackage, outermostPackage, rootAbove } from "./imports.ts";
import { suspectInstalledFiles } from "./installed.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { inputsOf } from "../plan/request.ts";
import { Sources } from "./sources.ts";

export interface CheckScope {
  /** The settings of the one engine that lowers for all checkers. */
  settings: Settings;
  /** The Python files to lower. */
  files: string[];
  /** The notebooks to lower. */
  notebooks: string[];
  /** The disk, with what has been read so far, so that an engine reads nothing twice. */
  host: DiskHost;
  /** False for a file that is lowered only because another imports it. */
  isReported(file: string): boolean;
  /** The files that the reported ones import, directly or not. A package is lowered whole, so there may be others. */
  importedFiles(): Set<string>;
  /** The files that a checker reads and that are not lowered: those that globs leave out, and installed ones. */
  unloweredFiles(): { excluded: string[]; installed: string[] };
  /** The files and folders that hold `files`. */
  places: string[];
  /** The import roots that hold any of the places. */
  importRoots: string[];
  /** The import roots that an editable install adds. */
  editable: string[];
  /** The import roots of which the environment holds an installed copy. */
  installed: string[];
  notices: string[];
}

/** `imported` names modules to take in as if a file imported them. */
export const scopeOf = (plan: CheckPlan, imported: readonly string[] = []): CheckScope =>
  new ScopeFinder(plan).find(imported);

class ScopeFinder {
  private readonly host = new DiskHost();
  private readonly sources: Sources;
  private readonly configured: ImportFolders;
  /** The folders that the checkers run in, or are configured in. */
  private readonly workingFolders: string[];
  private readonly followed = new Set<string>();
  /** For each file, the user's files that it imports. */
  private readonly imports = new Map<string, string[]>();

  constructor(private readonly plan: CheckPlan) {
    this.sources = new Sources(
      plan.options,
      plan.choices.some(({ checker }) => checker.checksNotebooks),
    );
    this.configured = configuredFolders(plan);
    const folders = plan.choices.map(({ folder, configFiles: [file] }) => [folder, file ? path.dirname(file) : folder]);
    this.workingFolders = [...new Set(folders.flat().map((folder) => rootAbove(folder, this.host)))];
  }

  find(imported: readonly string[]): CheckScope {
    const { sources, host, configured, workingFolders } = this;
    const { options, choices } = this.plan;
    const starts = this.addCheckedPaths();
    const declared = [
      ...configured.source,
      ...workingFolders.flatMap((each) => this.layoutOf(each)),
      ...this.memberRoots(),
    ];
    const startRoots = [...new Set(starts.map((folder) => rootAbove(folder, host)))];
    const finder = new ImportFinder(
      this.plan,
      host,
      [...new Set([...declared, ...startRoots])],
      workingFolders,
      configured.installed,
    );
    for (const { folder, modules } of choices) this.follow(finder, modules, folder);
    const reported = new Set(sources.files);
    const checked = [...reported, ...sources.excluded];

    for (const folder of starts) this.follow(finder, ["."], folder);
    this.follow(finder, imported, this.plan.request.cwd);
    this.followAll(finder);

    const { editableRoots, installedRoots, parentRoots } = finder;
    const roots = [
      ...new Set([...this.undeclared(startRoots, editableRoots), ...declared, ...editableRoots, ...parentRoots]),
    ];
    const places = [...sources.places];
    const importRoots = roots.filter((root) => places.some((place) => overlaps(root, place)));
    const nearestRoot = (place: string) => ancestors(place).find((folder) => roots.includes(folder));
    const settings: Settings = {
      ...settingsFor(options),
      root: commonFolder([options.root, ...places.map((place) => nearestRoot(place) ?? path.dirname(place))]),
      searchPaths: [...new Set([...roots, ...options.searchPaths])],
      sitePackages: () => finder.sitePackages(),
      libraries: finder.libraries.map(({ root, description: { settings } }) => ({ root, settings })),
      target: "check",
      uniqueNames: true,
      servesTy: choices.some(({ checker }) => checker.name === "ty"),
    };
    const all = [...sources.files].sort();
    return {
      settings,
      files: all.filter((file) => !isNotebook(file)),
      notebooks: all.filter(isNotebook),
      host,
      isReported: (file) => reported.has(file),
      importedFiles: () => this.importedBy(checked),
      unloweredFiles: () => ({
        excluded: [...new Set([...checked, ...this.importedBy(checked)])].filter((file) => !sources.files.has(file)),
        installed: suspectInstalledFiles(finder.installedFiles, host),
      }),
      places,
      importRoots,
      editable: importRoots.filter((root) => editableRoots.includes(root)),
      installed: importRoots.filter((root) => installedRoots.has(root)),
      notices: sources.notices,
    };
  }

  /** Adds the inputs and the paths that the checkers check, and returns the folders that these are or lie in. */
  private addCheckedPaths(): string[] {
    const { sources } = this;
    const { request, choices, includeFor } = this.plan;
    for (const input of inputsOf(request)) sources.addInput(input, includeFor(input));
    for (const { checkedPaths, skips } of choices) for (const place of checkedPaths) sources.add(place, skips);
    for (const { checkedPaths, skips } of choices) for (const place of checkedPaths) sources.noteExcluded(place, skips);
    return [...sources.places].map((place) => (isFolder(place) ? place : path.dirname(place)));
  }

  /** A project's folder, after its `src` if that is an import root. */
  private layoutOf(folder: string): string[] {
    return isNamespace("src", folder, this.host) ? [below(folder, "src"), folder] : [folder];
  }

  /** The import roots of the projects that hold the files so far, such as the members of a workspace. */
  private memberRoots(): string[] {
    const { host, sources } = this;
    const top = commonFolder([...this.workingFolders, ...sources.places]);
    const folders = new Set([...new Set([...sources.files].map((file) => path.dirname(file)))].flatMap(ancestors));
    return [...folders]
      .filter((folder) => contains(top, folder) && PROJECT_MARKS.some((name) => host.entries(folder).has(name)))
      .filter((folder) => !isPackage(folder, host))
      .flatMap((folder) => this.layoutOf(folder));
  }

  /** A folder to check is an import root too, unless it is a namespace package below a root such as `src`. */
  private undeclared(startRoots: readonly string[], editable: readonly string[]): string[] {
    const declared = [...this.configured.source, ...editable].filter((root) => !this.workingFolders.includes(root));
    return startRoots.filter((folder) => !declared.some((root) => contains(root, folder)));
  }

  /** Follows the imports of every file so far, and of those that this brings in. */
  private followAll(finder: ImportFinder): void {
    const { files, excluded } = this.sources;
    const pending = () => [...files, ...excluded].filter((file) => !this.imports.has(file));
    for (let next = pending(); next.length > 0; next = pending())
      for (const file of next)
        this.imports.set(file, this.follow(finder, importsOf(file, this.host), path.dirname(file)));
  }

  /** Adds the files that these names lead to, each with the whole of its package, and returns them. */
  private follow(finder: ImportFinder, names: Iterable<string>, folder: string): string[] {
    const files = [...new Set(finder.find(names, folder))];
    for (const library of finder.libraries) this.sources.addListed(library.folder, library.files);
    for (const file of files.filter((each) => !this.followed.has(each))) {
      this.followed.add(file);
      this.sources.add(outermostPackage(path.dirname(file), this.host) ?? file);
      this.sources.addImported(file);
    }
    return files;
  }

  private importedBy(files: readonly string[]): Set<string> {
    const imported = new Set(files.flatMap((file) => this.imports.get(file) ?? []));
    // The set grows meanwhile, and the loop reaches what is added.
    for (const file of imported) for (const next of this.imports.get(file) ?? []) imported.add(next);
    return imported;
  }
}
