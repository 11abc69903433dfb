// Decides which Python `protomerge run` starts, and which folders hold the user's code.
import path from "node:path";
import { findConfig } from "../config/config.ts";
import { type Flags, type ProjectOptions, resolveOptions, settingsFor } from "../config/options.ts";
import { interpreterOnPath } from "../environment/environment.ts";
import { behindPyenvShim } from "../environment/pyenv.ts";
import { holdsInstalledPackages } from "../environment/site-packages.ts";
import { PROJECT_MARKS } from "../project/walk.ts";
import { shown, UsageError } from "../system/errors.ts";
import { ancestors, commonFolder, contains, isFolder, realPath, statOf } from "../system/paths.ts";
import { interpreterOf } from "../system/programs.ts";
import { scriptIn } from "./python-arguments.ts";
import { isCrowded, type Places } from "./sources.ts";

/** Plain data, since a child process hands it back when it finds that a file has changed. */
export interface RunPlan extends Places {
  /** The folder above all the others, and the import roots below it. */
  root: string;
  importRoots: string[];
  sitePackages: string[];
  /** The import root of the configured input, which Python may not know of. */
  addedPath: string | undefined;
}

const isPackage = (folder: string) => statOf(path.join(folder, "__init__.py")) !== undefined;

const importRootOf = (folder: string) => ancestors(folder).find((each) => !isPackage(each)) ?? folder;

const projectAround = (folder: string) =>
  ancestors(folder).find((each) => !isCrowded(each) && PROJECT_MARKS.some((mark) => statOf(path.join(each, mark))));

/** The script's path as Python will name it, and the real folder that its imports start in. */
function locate(script: string): { file: string | undefined; folder: string } {
  const given = path.resolve(script);
  if (!statOf(given)) {
    const hint = /^[\w.]+$/.test(script) && !script.endsWith(".py") ? `; to run a module, write -m ${script}` : "";
    throw new UsageError(`the script ${shown(given)} does not exist${hint}`);
  }
  if (isFolder(given)) return { file: undefined, folder: realPath(given) };
  const isSource = statOf(given)!.isFile() && !/\.(pyc|pyzw?|zip|whl|egg|pex)$/.test(given);
  if (!isSource) return { file: undefined, folder: realPath(process.cwd()) };
  return {
    file: path.join(realPath(path.dirname(given)), path.basename(given)),
    folder: path.dirname(realPath(given)),
  };
}

export function planRun(flags: Flags, pythonArguments: readonly string[]): RunPlan {
  const cwd = realPath(process.cwd());
  const script = scriptIn(pythonArguments);
  const { file, folder: start } = script === undefined ? { file: undefined, folder: cwd } : locate(script);
  const config = findConfig(flags.config && path.resolve(flags.config), [start, cwd]);
  const home = projectAround(start) ?? importRootOf(contains(cwd, start) ? cwd : start);
  const options = resolveOptions({
    ...flags,
    config: config?.file,
    input: config?.flags.input ?? home,
    target: "run",
    severities: { "fails-unlowered": "off" },
  });

  const packages = settingsFor(options).sitePackages();
  // PYTHONPATH and editable installs lead to source too.
  const source = [...options.searchPaths, ...packages.filter((each) => !holdsInstalledPackages(each))].map(realPath);
  const inputRoot = importRootOf(realPath(options.root));
  const projects = [home, projectAround(cwd) ?? home];
  const folders = [...new Set([...projects, start, realPath(options.root), ...source])];
  const layouts = projects.flatMap((each) => [path.join(each, "src"), each]);
  const roots = [...(file ? [start] : []), inputRoot, ...layouts.filter((each) => isFolder(each) && !isPackage(each))];
  return {
    options,
    folders,
    script: file,
    root: commonFolder(folders),
    importRoots: [...new Set([...roots, ...source])],
    sitePackages: [...packages],
    addedPath: inputRoot === home ? undefined : inputRoot,
  };
}

export function interpreterFor({ python = interpreterOnPath() }: ProjectOptions): string {
  if (python === undefined) throw new UsageError("found no Python on PATH; name one with --python");
  const interpreter = interpreterOf(python);
  if (interpreter === undefined) throw new UsageError(`the environment ${shown(python)} has no Python interpreter`);
  return behindPyenvShim(interpreter, process.cwd()) ?? interpreter;
}
