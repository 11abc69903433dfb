// Which installed files may hold intersections. To read every imported package would take longer than the check.
import path from "node:path";
import type { DiskHost } from "../../input/disk-host.ts";
import { below, nameFrom, readTextIfPresent } from "../../system/paths.ts";
import { importsOf, modulesOf, relativeModulesOf } from "./imports.ts";

const NEEDS_PLUGIN = /^Requires-Dist: *typing.protocol.intersection/im;

/** The `.dist-info` folder whose record lists a top-level file or folder. */
function distributionOf(top: string, site: string, host: DiskHost): string | undefined {
  const all = [...host.entries(site).keys()].filter((name) => name.endsWith(".dist-info"));
  // Most are named after their package, which saves reading the others.
  const likely = all.filter((name) => name.toLowerCase().includes(path.parse(top).name.toLowerCase()));
  const listsIt = (folder: string) => {
    const record = `\n${readTextIfPresent(below(folder, "RECORD"))}`;
    return record.includes(`\n${top}/`) || record.includes(`\n${top},`);
  };
  return [...likely, ...all].map((name) => below(site, name)).find(listsIt);
}

/** False for a package from an index or from conda, which checkers read as it is, unless it needs the mypy plugin. */
function mayBeUnlowered(top: string, site: string, host: DiskHost): boolean {
  const folder = distributionOf(top, site, host);
  if (folder === undefined) return true;
  const read = (name: string) => readTextIfPresent(below(folder, name)) ?? "";
  return (
    (read("direct_url.json") !== "" && !read("INSTALLER").startsWith("conda")) || NEEDS_PLUGIN.test(read("METADATA"))
  );
}

/** Of the imported files, given with their site folders, and of what those import: the ones that may be unlowered. */
export function suspectInstalledFiles(imported: ReadonlyMap<string, string>, host: DiskHost): string[] {
  const answers = new Map<string, boolean>();
  const isSuspect = (file: string, site: string) => {
    const top = nameFrom(site, file).split("/")[0]!;
    if (!answers.has(top)) answers.set(top, mayBeUnlowered(top, site, host));
    return answers.get(top);
  };
  const found = new Map([...imported].filter(([file, site]) => isSuspect(file, site)));
  // The map grows meanwhile, and the loop reaches what is added.
  for (const [file, site] of found) {
    const files = [...importsOf(file, host)].flatMap((name) =>
      name.startsWith(".") ? relativeModulesOf(name, path.dirname(file), host) : modulesOf(name.split("."), site, host),
    );
    for (const next of files) if (!found.has(next) && isSuspect(next, site)) found.set(next, site);
  }
  return [...found.keys()];
}
