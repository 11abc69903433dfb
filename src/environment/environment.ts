// Chooses the Python environment. No interpreter is started for that.
import path from "node:path";
import { shown, UsageError } from "../system/errors.ts";
import { ancestors, isFolder, statOf } from "../system/paths.ts";
import { findProgram, foldersIn } from "../system/programs.ts";
import { isEnvironment, siteFolders } from "./site-packages.ts";

/** An interpreter that is given as a path, or as a command such as `python3.12`. */
export function findCommand(name: string, cwd: string): string {
  const local = path.resolve(cwd, name);
  const isPath = statOf(local) !== undefined || path.basename(name) !== name;
  return isPath ? local : (findProgram(name, foldersIn("PATH")) ?? local);
}

export function interpreterOnPath(): string | undefined {
  // On Windows, `python3` is often only an advertisement for the store.
  const names = process.platform === "win32" ? ["python", "python3"] : ["python3", "python"];
  return names.reduce<string | undefined>((found, name) => found ?? findProgram(name, foldersIn("PATH")), undefined);
}

function checkedEnvironment(named: string): string {
  const python = findCommand(named, process.cwd());
  if (!statOf(python)) throw new UsageError(`the Python environment ${shown(python)} does not exist`);
  if (findProgram(python, ["."]) || siteFolders(python).length > 0) return python;
  throw new UsageError(`found no site-packages for ${shown(python)}; name a virtual environment or an interpreter`);
}

/** The environment that the Python package is installed in, unless PATH leads to one that was chosen on purpose. */
function ownEnvironment(): string | undefined {
  const own = process.env.PROTOMERGE_PYTHON;
  if (!own || !statOf(own)) return undefined;
  const onPath = interpreterOnPath();
  return !onPath || (isEnvironment(own) && !isEnvironment(onPath)) ? own : undefined;
}

/** The interpreter or environment folder to use. `homes` are where a `.venv` is looked for, upwards. */
export function findEnvironment(named: string | undefined, homes: readonly string[]): string | undefined {
  if (named !== undefined) return checkedEnvironment(named);
  const { VIRTUAL_ENV, CONDA_PREFIX, CONDA_DEFAULT_ENV } = process.env;
  const local = [...new Set(homes.flatMap(ancestors))].map((folder) => path.join(folder, ".venv"));
  // conda activates its base environment in every shell, so that one says nothing about the project.
  const conda = CONDA_DEFAULT_ENV === "base" ? undefined : CONDA_PREFIX;
  const found = [VIRTUAL_ENV, ...local, conda].find((folder) => folder && isFolder(folder));
  return found ? path.resolve(found) : ownEnvironment();
}
