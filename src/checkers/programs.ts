import fs from "node:fs";
import path from "node:path";
import { ancestors, statOf } from "../project/paths.ts";
import type { Command } from "./process.ts";

const EXTENSION = process.platform === "win32" ? ".exe" : "";

function findProgram(name: string, folders: readonly string[]): string | undefined {
  return folders
    .map((folder) => path.resolve(folder, name + EXTENSION))
    .find((file) => {
      try {
        fs.accessSync(file, fs.constants.X_OK);
        return fs.statSync(file).isFile();
      } catch {
        return false;
      }
    });
}

const foldersOnPath = () => (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);

/** The interpreter of an environment, which is given as its folder or as the interpreter itself. */
export function interpreterOf(python: string | undefined): string | undefined {
  if (python === undefined || statOf(python)?.isFile()) return python;
  const folders = ["bin", "Scripts", "."].map((name) => path.join(python, name));
  return findProgram("python", folders) ?? findProgram("python3", folders);
}

export const interpreterOnPath = (): string | undefined => findProgram("python3", foldersOnPath());

/** Looks beside the interpreter, on PATH, and for pyright and its fork among the npm packages at or above the homes. */
export function findChecker(
  name: string,
  interpreter: string | undefined,
  homes: readonly string[],
): Command | undefined {
  const onPath = foldersOnPath();
  const program = findProgram(name, interpreter ? [path.dirname(interpreter), ...onPath] : onPath);
  if (program) return { program, args: [] };
  const scripts = name.endsWith("pyright") ? homes.flatMap(ancestors) : [];
  const script = scripts.map((folder) => path.join(folder, "node_modules", name, "index.js")).find(fs.existsSync);
  return script ? { program: process.execPath, args: [script] } : undefined;
}

/** The variables that activating the interpreter's environment would set. */
export function activation(interpreter: string): NodeJS.ProcessEnv {
  const programs = path.dirname(interpreter);
  const prefix = path.dirname(programs);
  return {
    PATH: [programs, process.env.PATH].filter(Boolean).join(path.delimiter),
    VIRTUAL_ENV: statOf(path.join(prefix, "pyvenv.cfg")) ? prefix : undefined,
  };
}
