// Lists the Python files that `protomerge run` lowers.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { ProjectOptions } from "../config/options.ts";
import { holdsPython } from "../input/python-files.ts";
import { isBuildFolder, walk } from "../project/walk.ts";
import { below, contains, isFolder, realPath, statOf } from "../system/paths.ts";

export interface Places {
  options: ProjectOptions;
  /** The folders whose Python files are lowered, as real paths. */
  folders: string[];
  /** The script, whatever its name ends in. */
  script: string | undefined;
}

/** True for a folder that holds far more than one project. */
export const isCrowded = (folder: string): boolean =>
  [os.homedir(), os.tmpdir(), path.parse(folder).root].some((each) => realPath(each) === folder);

/** A project may hold what its user cannot read, such as a database's volume. Python cannot import that either. */
function isReadable(place: string): boolean {
  try {
    fs.accessSync(place, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** In a crowded folder, this is a folder that belongs to something else. */
const isUnrelated = (place: string) =>
  isFolder(place) && !["src", "tests"].includes(path.basename(place)) && !statOf(path.join(place, "__init__.py"));

export function sourcesOf({ options, folders, script }: Places): string[] {
  const input = realPath(options.input);
  // The globs hold for all of the input, so no folder in it is then walked for itself.
  const hasGlobs = options.include.length + options.exclude.length > 0;
  const roots = folders.filter((folder) => folder === input || !(hasGlobs && contains(input, folder)));
  const files = roots.flatMap((root) => {
    const globs = root === input ? options : { include: [], exclude: [] };
    const crowd = isCrowded(root) ? root : undefined;
    const isLeftOut = (place: string) =>
      roots.includes(place) ||
      isBuildFolder(place) ||
      !isReadable(place) ||
      (path.dirname(place) === crowd && isUnrelated(place));
    const { names } = walk({ ...globs, root, input: root, library: false }, undefined, isLeftOut);
    return names.map((name) => below(root, name)).filter(holdsPython);
  });
  return [...new Set(script ? [...files, script] : files)].sort();
}
