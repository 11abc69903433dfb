// Finds the installed packages that have a description.
import fs from "node:fs";
import path from "node:path";
import { holdsInstalledPackages } from "../environment/site-packages.ts";
import { below } from "../system/paths.ts";
import { DESCRIPTION_NAME } from "./description.ts";

export interface InstalledLibrary {
  /** The folder on the import path. */
  site: string;
  /** The way from there to the package, which may lie in a namespace package. */
  name: string;
  /** The first name in an import of it. */
  topName: string;
}

const PACKAGE_NAME = /^(?!__pycache__$)\p{ID_Continue}+(?:-stubs)?$/u;
/** As deep as `google.cloud.storage`. */
const MAX_DEPTH = 3;

/** Of packages with one name, only the first can be imported. An editable install leads to source, and is passed over. */
export function installedLibraries(importPath: readonly string[]): InstalledLibrary[] {
  return importPath.flatMap((site, index) =>
    (holdsInstalledPackages(site) ? describedPackagesIn(site, 1) : [])
      .filter((name) => !importPath.slice(0, index).some((earlier) => isPackage(below(earlier, name))))
      .map((name) => ({ site, name, topName: name.split(/[/-]/)[0]! })),
  );
}

const isPackage = (folder: string): boolean =>
  ["__init__.py", "__init__.pyi"].some((name) => fs.existsSync(path.join(folder, name)));

function describedPackagesIn(folder: string, depth: number): string[] {
  const entries = entriesIfReadable(folder).filter((entry) => !entry.isFile() && PACKAGE_NAME.test(entry.name));
  return entries.flatMap(({ name }) => {
    const inner = below(folder, name);
    if (fs.existsSync(below(inner, DESCRIPTION_NAME))) return [name];
    if (depth === MAX_DEPTH || isPackage(inner)) return [];
    return describedPackagesIn(inner, depth + 1).map((rest) => `${name}/${rest}`);
  });
}

/** Nothing may have imported from the folder, so a failure to list it is no error. */
function entriesIfReadable(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
