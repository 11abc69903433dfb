// The installed libraries that a project uses, and the descriptions that it writes as a library itself.
import path from "node:path";
import { listedPackageFolders, type ProjectOptions, settingsFor } from "../config/options.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { type DescribedModule, DESCRIPTION_NAME, formatDescription } from "../libraries/description.ts";
import { installedLibraries } from "../libraries/installed.ts";
import { restore, type RestoredLibrary } from "../libraries/restore.ts";
import type { Settings } from "../settings.ts";
import { parentName } from "../system/paths.ts";
import { release } from "../system/release.ts";

export interface EngineInput {
  settings: Settings;
  files: readonly string[];
}

/** What an engine needs to lower these files with the source of their libraries in sight. */
export function withLibraries(sources: readonly string[], options: ProjectOptions, host: DiskHost): EngineInput {
  const settings = settingsFor(options);
  const used = usedLibraries(sources, options, host);
  if (used.length === 0) return { settings, files: sources };
  // The output will meet each library as it is installed, so each is lowered in memory just as its author did.
  const libraries = used.map(({ root, site, description }) => ({
    root,
    installedRoot: site,
    settings: { ...description.settings, library: true, target: "run" as const },
  }));
  const sitePackages = () => [...used.map(({ root }) => root), ...settings.sitePackages()];
  return {
    settings: { ...settings, libraries, sitePackages },
    files: [...sources, ...used.flatMap(({ files }) => files)],
  };
}

/** Those whose names occur in the sources, or in each other. Another release may have written other classes. */
function usedLibraries(sources: readonly string[], options: ProjectOptions, host: DiskHost): RestoredLibrary[] {
  const isOwn = (name: string) => sources.some((file) => file.includes(`${path.sep}${name}${path.sep}__init__.`));
  const waiting = new Set(
    installedLibraries(listedPackageFolders(options)).filter(({ name }) => !isOwn(path.normalize(name))),
  );
  const used: RestoredLibrary[] = [];
  const files = [...sources];
  // The list grows meanwhile, and the loop reaches what is added.
  for (const file of files) {
    for (const library of [...waiting].filter(({ topName }) => host.hold(file)?.mayHold(topName))) {
      waiting.delete(library);
      const restored = restore(library, options.verify ? undefined : options.cache);
      if (restored?.description.release !== release()) continue;
      used.push(restored);
      files.push(...restored.files);
    }
  }
  return used;
}

/** The descriptions of the outermost regular packages that hold lowered modules, by their names in the output. */
export function descriptionsOf(
  modules: ReadonlyMap<string, DescribedModule>,
  isInOutput: (name: string) => boolean,
  options: ProjectOptions,
): Map<string, string> {
  const isPackage = (folder: string) =>
    ["py", "pyi"].some((suffix) => isInOutput(path.posix.join(folder, `__init__.${suffix}`)));
  const packages = new Map<string, Record<string, DescribedModule>>();
  for (const name of [...modules.keys()].sort()) {
    const folder = foldersAbove(name).findLast(isPackage);
    // A description among the input's own files is copied like any other.
    if (folder === undefined || isInOutput(path.posix.join(folder, DESCRIPTION_NAME))) continue;
    if (!packages.has(folder)) packages.set(folder, {});
    packages.get(folder)![path.posix.relative(folder, name)] = modules.get(name)!;
  }
  return new Map(
    [...packages].map(([folder, own]) => [path.posix.join(folder, DESCRIPTION_NAME), formatDescription(own, options)]),
  );
}

/** From the nearest to the output folder itself, which is "". */
const foldersAbove = (name: string): string[] =>
  name === "" ? [] : [parentName(name), ...foldersAbove(parentName(name))];
