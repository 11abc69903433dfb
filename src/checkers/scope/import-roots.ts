// The folders in which the checkers look for a top-level import.
import path from "node:path";
import { isFolder, withCaseOnDisk } from "../../system/paths.ts";
import { foldersIn } from "../../system/programs.ts";
import { holdsInstalledPackages, packageFolders } from "../../environment/site-packages.ts";
import type { CheckPlan } from "../plan/plan.ts";
import { chooseInterpreter } from "../plan/interpreter.ts";

export interface ImportFolders {
  /** Those that hold the user's own code. */
  source: string[];
  /** Those that an installer fills. */
  installed: string[];
}

function sorted(folders: readonly string[]): ImportFolders {
  const all = [...new Set(folders.map(withCaseOnDisk))].filter(isFolder);
  const installed = all.filter(holdsInstalledPackages);
  return { source: all.filter((folder) => !installed.includes(folder)), installed };
}

/** What the checkers' configurations, options and variables name. */
export function configuredFolders({ choices, request }: CheckPlan): ImportFolders {
  const pythonPath = foldersIn("PYTHONPATH").map((folder) => path.resolve(request.cwd, folder));
  return sorted([...choices.flatMap(({ importPaths }) => importPaths), ...pythonPath]);
}

/** The interpreters whose packages the checkers see. */
export function interpretersOf({ choices, request, options, namedPython }: CheckPlan): string[] {
  const environments = { named: namedPython, found: options.python };
  return [
    ...new Set(
      choices.flatMap((choice) => chooseInterpreter(choice, request, environments).used ?? options.python ?? []),
    ),
  ];
}

/** What the checkers' interpreters add; `source` comes from editable installs. This may start an interpreter. */
export const environmentFolders = (plan: CheckPlan): ImportFolders =>
  sorted(interpretersOf(plan).flatMap((python) => packageFolders(python, plan.request.cwd)));
