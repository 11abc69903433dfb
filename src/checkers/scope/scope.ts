// What `check` lowers: the files to check, and every package of the user's that those import, directly or not.
import path from "node:path";
import { DiskHost } from "../../input/disk-host.ts";
import { settingsFor } from "../../config/options.ts";
import { ancestors, below, commonFolder, contains, isFolder, overlaps } from "../../system/paths.ts";
import { TYPESHED } from "../../input/typeshed.ts";
import { PROJECT_MARKS } from "../../project/walk.ts";
import type { Settings } from "../../settings.ts";
import { configuredFolders, environmentFolders, type ImportFolders } from "./import-roots.ts";
import { importedNames, isNamespace, isPackage, outermostPackage, placesOf } from "./imports.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { inputsOf } from "../plan/request.ts";
import { Sources } from "./sources.ts";

export interface CheckScope {
  /** With `files`, what makes the one engine of a check. */
  settings: Settings;
  files: string[];
  /** It keeps what has been read, so an engine that uses it reads nothing twice. */
  host: DiskHost;
  /** False for a file that is lowered only because another imports it. */
  isReported(file: string): boolean;
  /** The files and folders that hold `files`. */
  places: string[];
  /** The import roots that hold any of them. */
  importRoots: string[];
  /** Those among the roots that an editable install adds. */
  editable: string[];
  notices: string[];
}

export const scopeOf = (plan: CheckPlan): CheckScope => new ScopeFinder(plan).find();

class ScopeFinder {
  private readonly host = new DiskHost();
  private readonly sources: Sources;
  private readonly configured: ImportFolders;
  /** Every checker imports from these, whatever its environment. */
  private readonly workingFolders: string[];
  /** The import roots that are known without an interpreter, in order. */
  private readonly roots: Set<string>;
  private readonly followed = new Set<string>();
  private askedEnvironment: ImportFolders | undefined;

  constructor(private readonly plan: CheckPlan) {
    this.sources = new Sources(plan.options);
    this.configured = configuredFolders(plan);
    const folders = plan.choices.map(({ folder, configFiles: [file] }) => [folder, file ? path.dirname(file) : folder]);
    this.workingFolders = [...new Set(folders.flat().map((folder) => this.rootAbove(folder)))];
    this.roots = new Set([...this.configured.source, ...this.workingFolders.flatMap((each) => this.layoutOf(each))]);
  }

  find(): CheckScope {
    const { sources, host } = this;
    const { options, request, choices, includeFor } = this.plan;
    for (const input of inputsOf(request)) sources.addInput(input, includeFor(input));
    for (const { checkedPaths, skips } of choices) for (const place of checkedPaths) sources.add(place, skips);
    const starts = [...sources.places].map((place) => (isFolder(place) ? place : path.dirname(place)));
    for (const root of this.memberRoots()) this.roots.add(root);
    for (const { folder, modules } of choices) this.follow(modules, folder);
    const reported = new Set(sources.files);

    for (const folder of starts) this.follow(["."], folder);
    // The set grows meanwhile, and the loop reaches what is added.
    for (const file of sources.files) this.followImportsOf(file);

    const editable = this.askedEnvironment?.source ?? [];
    const roots = this.rootsWith(starts, editable);
    const places = [...sources.places];
    const importRoots = roots.filter((root) => places.some((place) => overlaps(root, place)));
    const nearestRoot = (place: string) => ancestors(place).find((folder) => roots.includes(folder));
    const settings: Settings = {
      ...settingsFor(options),
      root: commonFolder([options.root, ...places.map((place) => nearestRoot(place) ?? path.dirname(place))]),
      searchPaths: [...new Set([...roots, ...options.searchPaths])],
      sitePackages: () => [...this.configured.installed, ...this.environment.installed, ...this.environment.source],
      target: "check",
      uniqueNames: true,
      servesTy: choices.some(({ checker }) => checker.name === "ty"),
    };
    return {
      settings,
      files: [...sources.files].sort(),
      host,
      isReported: (file) => reported.has(file),
      places,
      importRoots,
      editable: editable.filter((root) => importRoots.includes(root)),
      notices: sources.notices,
    };
  }

  private get environment(): ImportFolders {
    return (this.askedEnvironment ??= environmentFolders(this.plan));
  }

  private rootAbove(folder: string): string {
    const outermost = outermostPackage(folder, this.host);
    return outermost ? path.dirname(outermost) : folder;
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
  private rootsWith(starts: readonly string[], editable: readonly string[]): string[] {
    const declared = [...this.configured.source, ...editable].filter((root) => !this.workingFolders.includes(root));
    const own = starts.map((folder) => this.rootAbove(folder));
    return [
      ...new Set([
        ...own.filter((folder) => !declared.some((root) => contains(root, folder))),
        ...this.roots,
        ...editable,
      ]),
    ];
  }

  private followImportsOf(file: string): void {
    const data = this.host.hold(file)?.content.data;
    if (typeof data === "object") this.follow(importedNames(data.toString()), path.dirname(file));
  }

  private follow(names: Iterable<string>, folder: string): void {
    const ownRoot = this.rootAbove(folder);
    for (const name of names) {
      const places = name.startsWith(".") ? this.findRelative(name, folder) : this.findAbsolute(name, ownRoot);
      for (const place of places) this.sources.add(place);
    }
  }

  private findRelative(name: string, folder: string): string[] {
    const dots = /^\.*/.exec(name)![0].length;
    const base = dots === 1 ? folder : (ancestors(folder)[dots - 1] ?? folder);
    const outermost = outermostPackage(base, this.host);
    return outermost ? [outermost] : placesOf(name.slice(dots).split("."), base, this.host);
  }

  private findAbsolute(name: string, ownRoot: string): string[] {
    const [top = ""] = name.split(".", 1);
    const key = `${ownRoot}\0${top}`;
    if (this.followed.has(key)) return [];
    const foundIn = (roots: readonly string[]) => roots.flatMap((root) => placesOf(name.split("."), root, this.host));
    const standard = this.host.entries(TYPESHED);
    const isStandard = standard.has(top) || standard.has(`${top}.pyi`);
    const editable = isStandard || foundIn(this.workingFolders).length > 0 ? [] : this.environment.source;
    const roots = [...new Set([ownRoot, ...this.roots, ...editable])];
    // A regular package is taken whole, so the rest of the name matters only in a namespace package.
    if (!roots.some((root) => isNamespace(top, root, this.host))) this.followed.add(key);
    return foundIn(roots);
  }
}
