import path from "node:path";
import { kindOf } from "../input/disk-host.ts";
import { shown } from "../system/errors.ts";
import { loadPicomatch } from "../system/lazy-imports.ts";
import { isManifestName } from "../output/manifest.ts";
import type { ProjectOptions } from "../config/options.ts";
import { below, contains, listFolder, realPath, statOf } from "../system/paths.ts";
import { isStagingName } from "../output/staging.ts";

const SKIPPED_NAMES = new Set([
  ...[".git", ".hg", ".svn", ".venv", ".tox", ".nox", "node_modules"],
  ...["__pycache__", ".mypy_cache", ".pytest_cache", ".ruff_cache", ".protomerge_cache"],
]);

/** An entry with one of these names shows that its folder is an environment or a cache. */
export const FOLDER_MARKS: readonly string[] = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"];

export const isSkippedName = (name: string): boolean =>
  SKIPPED_NAMES.has(name) || isManifestName(name) || isStagingName(name);

/** A folder that holds one of these is a Python project's. */
export const PROJECT_MARKS: readonly string[] = ["pyproject.toml", "setup.py", "setup.cfg"];

const holdsAny = (folder: string, names: readonly string[]) => names.some((name) => statOf(path.join(folder, name)));

/** Whether a build tool or an installer fills a folder. */
export function isBuildFolder(place: string): boolean {
  if (/[\\/](site-packages|__pypackages__|\.eggs)$/.test(place)) return true;
  const isNamedSo = /[\\/](_?build|dist)$/.test(place);
  return isNamedSo && holdsAny(path.dirname(place), PROJECT_MARKS) && !holdsAny(place, ["__init__.py"]);
}

/** Whether a folder is where setuptools keeps its copy of a project's modules. */
export const isBuildCopy = (folder: string): boolean =>
  /^(lib$|lib\.|bdist\.)/.test(path.basename(folder)) && isBuildFolder(path.dirname(folder));

export interface Inventory {
  /** Relative to the root, with forward slashes, sorted. */
  names: string[];
  /** What was left out that the user may have expected. */
  notices: string[];
}

/** A backslash separates folders. Except on Windows, it escapes a bracket that follows, as in `\[id\].py`. */
const BACKSLASH_SEPARATOR = path.sep === "/" ? /\\(?![[\]{}()!])/g : /\\/g;

/** As in .gitignore, a pattern without a slash matches at any depth, and a folder stands for all it holds. */
export function matcher(patterns: readonly string[]): ((name: string) => boolean) | undefined {
  if (patterns.length === 0) return undefined;
  const globs = patterns.flatMap((pattern) => {
    const trimmed = pattern.replace(BACKSLASH_SEPARATOR, "/").replace(/\/+$/, "");
    const glob = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
    return [glob, `${glob}/**`];
  });
  return loadPicomatch()(globs, { dot: true });
}

/** Finds the input's files. Links are followed, except in circles and into the output. */
export function walk(
  options: Pick<ProjectOptions, "root" | "input" | "include" | "exclude" | "library">,
  realOutput: string | undefined,
  isLeftOut?: (place: string) => boolean,
): Inventory {
  const { root, input } = options;
  if (input !== root) return { names: [path.basename(input)], notices: [] };
  const inventory: Inventory = { names: [], notices: [] };
  const skip = (name: string, why: string) => inventory.notices.push(`skipped ${shown(below(root, name))}: ${why}`);
  const isExcluded = matcher(options.exclude);
  // A library's users see its types only while `py.typed` is there.
  const kept = options.library && options.include.length > 0 ? ["py.typed"] : [];
  const isIncluded = matcher([...options.include, ...kept]);

  /** `trail` holds the real paths of the folder and of those that led to it. */
  function visit(folder: string, trail: readonly string[]): void {
    const entries = listFolder(below(root, folder));
    if (folder !== "") {
      if (entries.some((entry) => FOLDER_MARKS.includes(entry.name))) return;
      if (entries.some((entry) => isManifestName(entry.name))) return void skip(folder, "it is protomerge's output");
    }
    for (const entry of entries) {
      const name = folder === "" ? entry.name : `${folder}/${entry.name}`;
      if (isSkippedName(entry.name) || isExcluded?.(name) || isLeftOut?.(below(root, name))) continue;
      const isLink = entry.isSymbolicLink();
      const kind = kindOf(isLink ? statOf(below(root, name)) : entry);
      const real = isLink ? realPath(below(root, name)) : below(trail.at(-1)!, entry.name);
      if (realOutput && contains(realOutput, real)) continue;
      if (!kind) skip(name, isLink ? "the link leads to no file or folder" : "it is not a regular file");
      else if (name.includes("\uFFFD") && !statOf(below(root, name))) skip(name, "its name is not valid UTF-8");
      else if (kind === "file") {
        if (isIncluded?.(name) ?? true) inventory.names.push(name);
      } else if (isLink && trail.some((step) => contains(real, step))) skip(name, "the link leads in a circle");
      else visit(name, [...trail, real]);
    }
  }

  visit("", [realPath(root)]);
  inventory.names.sort();
  return inventory;
}
