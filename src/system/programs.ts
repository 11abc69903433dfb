// Where programs lie, and how they are started. A flavour is `path.win32` or `path.posix`.
import fs from "node:fs";
import path from "node:path";
import { statOf } from "./paths.ts";

export type Flavour = typeof path;

export interface Command {
  program: string;
  args: readonly string[];
}

export const isWindows = (flavour: Flavour): boolean => flavour.sep === "\\";

/** The files that a command may be in these folders, in the order in which to try them. */
export function programFiles(name: string, folders: readonly string[], flavour: Flavour = path): string[] {
  const needsExtension = isWindows(flavour) && !/\.(exe|cmd|bat)$/i.test(name);
  const extensions = needsExtension ? [".exe", ".cmd", ".bat"] : [""];
  return folders.flatMap((folder) => extensions.map((extension) => flavour.resolve(folder, name + extension)));
}

export function findProgram(name: string, folders: readonly string[]): string | undefined {
  return programFiles(name, folders).find((file) => {
    try {
      fs.accessSync(file, fs.constants.X_OK);
      return fs.statSync(file).isFile();
    } catch {
      return false;
    }
  });
}

/** The interpreter of an environment, which is given as its folder or as the interpreter itself. */
export function interpreterOf(python: string | undefined): string | undefined {
  if (python === undefined || statOf(python)?.isFile()) return python;
  const folders = ["bin", "Scripts", "."].map((name) => path.join(python, name));
  return findProgram("python", folders) ?? findProgram("python3", folders);
}

/** The folders that a variable such as PATH lists. */
export const foldersIn = (variable: string): string[] =>
  (process.env[variable] ?? "").split(path.delimiter).filter(Boolean);

/** The installation that a folder of programs belongs to. On Windows it may be that folder itself. */
export const prefixOf = (folder: string, flavour: Flavour = path): string =>
  /^(bin|scripts)$/i.test(flavour.basename(folder)) ? flavour.dirname(folder) : folder;

/** The folders that hold an interpreter and its programs. conda on Windows keeps the two apart. */
export function programFolders(interpreter: string, flavour: Flavour = path): string[] {
  const folder = flavour.dirname(interpreter);
  return isWindows(flavour) && prefixOf(folder, flavour) === folder
    ? [folder, flavour.join(folder, "Scripts")]
    : [folder];
}

const escapeForCmd = (text: string) => text.replace(/[()[\]%!^"`<>&|;, *?]/g, "^$&");
const quoted = (argument: string) =>
  `"${argument.replace(/(\\*)("|$)/g, (_, slashes, end) => `${slashes}${slashes}${end && '\\"'}`)}"`;

/**
 * What to give `spawn`. Only cmd.exe can run a batch file, and it reads the arguments twice: in our line, and where
 * the file passes them on.
 */
export function commandLine(
  { program, args }: Command,
  flavour: Flavour = path,
): Command & { windowsVerbatimArguments: boolean } {
  if (!isWindows(flavour) || !/\.(cmd|bat)$/i.test(program)) return { program, args, windowsVerbatimArguments: false };
  const words = [escapeForCmd(program), ...args.map((argument) => escapeForCmd(escapeForCmd(quoted(argument))))];
  return {
    program: process.env.ComSpec ?? "cmd.exe",
    args: ["/d", "/s", "/c", `"${words.join(" ")}"`],
    windowsVerbatimArguments: true,
  };
}
