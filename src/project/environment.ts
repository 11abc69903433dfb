// Finds third-party packages from the layout on disk. No interpreter is started, since that would run `.pth` code.
import os from "node:os";
import path from "node:path";
import { shown, UsageError } from "./errors.ts";
import { ancestors, listFolder, readTextIfPresent, realPath, statOf } from "./paths.ts";

const VENV_MARK = "pyvenv.cfg";

const isFolder = (folder: string) => statOf(folder)?.isDirectory() ?? false;
const namesIn = (folder: string) => listFolder(folder).map((entry) => entry.name);

function findCommand(name: string): string {
  const folders = [".", ...(process.env.PATH ?? "").split(path.delimiter)];
  const candidates = folders.flatMap((folder) => [path.resolve(folder, name), path.resolve(folder, `${name}.exe`)]);
  const found = candidates.find((file) => statOf(file)?.isFile());
  return found ?? path.resolve(name);
}

/** The interpreter or environment folder to use: the named one, VIRTUAL_ENV, or a `.venv` at or above a home. */
export function findEnvironment(named: string | undefined, homes: readonly string[]): string | undefined {
  if (named !== undefined) {
    const python = path.isAbsolute(named) ? named : findCommand(named);
    if (!statOf(python)) throw new UsageError(`the Python environment ${shown(python)} does not exist`);
    if (siteFolders(python).length > 0) return python;
    throw new UsageError(
      `found no site-packages for ${shown(python)}; name a virtual environment, or the interpreter itself and not a shim`,
    );
  }
  const active = process.env.VIRTUAL_ENV;
  if (active && isFolder(active)) return path.resolve(active);
  const candidates = [...new Set(homes.flatMap(ancestors))].map((folder) => path.join(folder, ".venv"));
  return candidates.find(isFolder);
}

/** The package folders of one installation. `version` picks among several, as under /usr. */
function sitesUnder(prefix: string, version: string | undefined): string[] {
  const versioned = ["local/lib", "lib", "lib64"].flatMap((lib) =>
    namesIn(path.join(prefix, lib))
      .filter((name) => /^(python|pypy)3/.test(name))
      .filter((name) => !version || name === "python3" || versionIn(name) === version)
      .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
      .map((name) => path.join(prefix, lib, name)),
  );
  return [...versioned, path.join(prefix, "Lib")]
    .flatMap((folder) => [path.join(folder, "site-packages"), path.join(folder, "dist-packages")])
    .filter(isFolder);
}

const versionIn = (text: string) => /3\.\d+/.exec(text)?.[0];

/** Interpreters stand in `bin` or `Scripts`, or on Windows in the installation's own folder. */
const prefixOf = (folder: string) => (/^(bin|Scripts)$/.test(path.basename(folder)) ? path.dirname(folder) : folder);

function siteFolders(python: string): string[] {
  const isEnvironment = isFolder(python);
  const prefix = prefixOf(isEnvironment ? python : path.dirname(python));
  const venv = readTextIfPresent(path.join(prefix, VENV_MARK));
  if (venv !== undefined) {
    const setting = (key: string) => new RegExp(`^${key}\\s*=\\s*(.*)$`, "m").exec(venv)?.[1]?.trim() ?? "";
    const version = versionIn(setting("version(?:_info)?"));
    const inherits = setting("include-system-site-packages").toLowerCase() === "true";
    return [...sitesUnder(prefix, version), ...(inherits ? sitesUnder(prefixOf(setting("home")), version) : [])];
  }
  if (isEnvironment) return sitesUnder(prefix, undefined);
  const interpreter = realPath(python);
  const version = versionIn(path.basename(interpreter));
  const own = sitesUnder(prefixOf(path.dirname(interpreter)), version);
  const user = version ? sitesUnder(path.join(os.homedir(), ".local"), version) : [];
  return own.length > 0 ? [...user, ...own] : [];
}

/** The folders that a site folder's `.pth` files add, as editable installs do. Their `import` lines are code. */
function pthTargets(site: string): string[] {
  return namesIn(site)
    .filter((name) => name.endsWith(".pth") && !name.startsWith("."))
    .sort()
    .flatMap((name) => readTextIfPresent(path.join(site, name))?.split(/\r?\n/) ?? [])
    .filter((line) => line.trim() !== "" && !/^(#|import[ \t])/.test(line))
    .map((line) => path.resolve(site, line.trimEnd()))
    .filter(isFolder);
}

/** Where an environment's third-party imports are found, in order. */
export function packageFolders(python: string): string[] {
  const sites = new Set(siteFolders(python).map(realPath));
  return [...new Set([...sites].flatMap((site) => [site, ...pthTargets(site)]))];
}
