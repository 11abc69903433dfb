// Lists the Python files that `protomerge run` lowers.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { holdsPython } from "../input/python-files.ts";
import { isBuildFolder, walk } from "../project/walk.ts";
import { below, contains, isFolder, realPath, statOf } from "../system/paths.ts";
import type { RunPlan } from "./plan.ts";

/** A project may hold what its user cannot read, such as a database's volume. Python cannot import that either. */
function isReadable(place: string): boolean {
  try {
    fs.accessSync(place, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

const isPassedOver = (place: string) => isBuildFolder(place) || !isReadable(place);

export function sourcesOf({ options, folders, script }: RunPlan): string[] {
  const input = realPath(options.input);
  // These hold far more than one project, so only their own modules and packages are taken.
  const crowded = [os.homedir(), os.tmpdir(), path.parse(input).root].map(realPath);
  const isUnrelated = (place: string) =>
    crowded.includes(path.dirname(place)) && isFolder(place) && !statOf(path.join(place, "__init__.py"));

  function list(root: string): string[] {
    const globs = root === input ? options : { include: [], exclude: [] };
    const isLeftOut = (place: string) =>
      place === input || isPassedOver(place) || (crowded.includes(root) && isUnrelated(place));
    const { names } = walk({ ...globs, root, input: root, library: false }, undefined, isLeftOut);
    return names.map((name) => below(root, name)).filter(holdsPython);
  }

  const own = isFolder(input) ? list(input) : [input];
  const others = folders.filter((folder) => !contains(input, folder)).flatMap(list);
  return [...new Set([...own, ...others, ...(script ? [script] : [])])].sort();
}
