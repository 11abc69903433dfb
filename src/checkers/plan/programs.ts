import fs from "node:fs";
import path from "node:path";
import { ancestors, realPath, statOf } from "../../system/paths.ts";
import {
  findProgram,
  foldersIn,
  interpreterOf,
  prefixOf,
  programFolders,
  type Command,
} from "../../system/programs.ts";

const SHEBANG = /^#!(\/\S*\/(?:python|pypy)[\d.]*t?)\s/;

/** The interpreter that a Python program runs on: the one in its first line, or else the one installed with it. */
export function interpreterBehind(program: string): string | undefined {
  const named = SHEBANG.exec(fs.readFileSync(program, "latin1"))?.[1];
  return named ?? interpreterOf(prefixOf(path.dirname(program))) ?? interpreterOf(path.dirname(realPath(program)));
}

/** Looks beside the interpreter, on PATH, and for pyright and its fork among the npm packages at or above the homes. */
export function findChecker(
  name: string,
  interpreter: string | undefined,
  homes: readonly string[],
): Command | undefined {
  const program = findProgram(name, [...(interpreter ? programFolders(interpreter) : []), ...foldersIn("PATH")]);
  if (program) return { program, args: [] };
  const scripts = name.endsWith("pyright") ? homes.flatMap(ancestors) : [];
  const script = scripts.map((folder) => path.join(folder, "node_modules", name, "index.js")).find(fs.existsSync);
  return script ? { program: process.execPath, args: [script] } : undefined;
}

/** The variables that activating the interpreter's environment would set. */
export function activation(interpreter: string): NodeJS.ProcessEnv {
  const prefix = prefixOf(path.dirname(interpreter));
  const prefixIfMarked = (mark: string) => (statOf(path.join(prefix, mark)) ? prefix : undefined);
  return {
    PATH: [...programFolders(interpreter), ...foldersIn("PATH")].join(path.delimiter),
    VIRTUAL_ENV: prefixIfMarked("pyvenv.cfg"),
    CONDA_PREFIX: prefixIfMarked("conda-meta"),
  };
}
