// Lays out the mirror for one checker, so that the user's set-up means there what it means at home.
import fs from "node:fs";
import path from "node:path";
import { ancestors, contains, readTextIfPresent, statOf } from "../../project/paths.ts";
import type { BuiltFile } from "../../project/project.ts";
import { abovePackages, nearestWith, valueOf, type Request, type Setup } from "../setup.ts";
import type { Mirror } from "./mirror.ts";

/** Variables in which checkers take paths. */
const PATH_VARIABLES = ["MYPYPATH", "PYTHONPATH", "TY_CONFIG_FILE", "PYREFLY_CONFIG"];
const IGNORE_FILES = [".gitignore", ".ignore", ".git/info/exclude"];
const WAY_UP = /(?<![\w.])(?:\.\.(?:[/\\]+|(?![\w.])))+/g;

interface Contents {
  files: readonly BuiltFile[];
  /** The folders through which the environment imports the input itself. */
  editable: readonly string[];
  mustUseActiveEnvironment: boolean;
}

export interface Staged {
  userArguments: string[];
  variables: NodeJS.ProcessEnv;
}

/** The folders that the `..` paths in a text lead up to. */
function reachedFrom(folder: string, text: string): string[] {
  return (text.match(WAY_UP) ?? []).map((way) => path.resolve(folder, way));
}

/** The folders that the checker may look around in, outer ones first. */
function homesOf({ folder, configFiles }: Setup, { root, userArguments }: Request): string[] {
  const given = [...userArguments, ...PATH_VARIABLES.map((name) => process.env[name] ?? "")];
  const homes = [
    folder,
    abovePackages(root),
    ...[folder, root].map((start) => nearestWith("pyproject.toml", start)),
    ...reachedFrom(folder, given.join(" ")),
    ...configFiles.flatMap((file) => {
      const text = readTextIfPresent(file) ?? "";
      return [path.dirname(file), ...reachedFrom(path.dirname(file), text), ...reachedFrom(folder, text)];
    }),
  ];
  return [...new Set(homes)].filter((home) => home !== undefined).sort((a, b) => a.length - b.length);
}

/** Points the absolute paths in a text that lead into the homes at the mirror. */
function redirector(mirror: Mirror, homes: readonly string[]): (text: string) => string {
  const inner = homes.filter((home) => path.dirname(home) !== home);
  if (inner.length === 0) return (text) => text;
  const choices = inner.map((home) => home.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  const pattern = new RegExp(`(?<![\\w./}~*-])(?:${choices})(?![\\w.-])`, "g");
  return (text) => text.replace(pattern, (home) => mirror.pathOf(home));
}

/** The user's ignore files hold in the mirror, and those that hide the cache do not. */
function mirrorIgnoreFiles(mirror: Mirror, { cwd, root }: Request): void {
  const top = path.parse(root).root;
  for (const name of [".gitignore", ".ignore"]) mirror.put(path.join(top, name), Buffer.alloc(0));
  const repository = nearestWith(".git", root);
  if (repository ?? nearestWith(".git", cwd)) mirror.put(path.join(repository ?? top, ".git"), new Map());
  for (const folder of ancestors(root).filter((above) => contains(repository ?? top, above)))
    for (const file of IGNORE_FILES.map((name) => path.join(folder, name)))
      if (statOf(file)?.isFile()) mirror.put(file, fs.readFileSync(file));
}

export function stage(mirror: Mirror, setup: Setup, request: Request, contents: Contents): Staged {
  const { cwd, input, root } = request;
  const { files, editable } = contents;
  const homes = homesOf(setup, request);
  const redirect = redirector(mirror, homes);
  for (const folder of [...homes, root, ...editable].sort((a, b) => a.length - b.length)) mirror.open(folder);

  const checked = [input, ...setup.configuredPaths];
  const userArguments = request.userArguments.map((argument) => {
    const value = valueOf(argument);
    const place = path.resolve(cwd, value);
    if (value === "" || !fs.existsSync(place)) return argument;
    if (homes.some((home) => contains(home, place))) checked.push(place);
    const isStillRight = setup.folder === cwd && !path.isAbsolute(value);
    return isStillRight ? argument : argument.slice(0, -value.length) + redirect(place);
  });
  for (const place of new Set(checked)) mirror.copy(place);
  for (const { source, output, lowered } of files) if (lowered) mirror.put(source, fs.readFileSync(output));

  for (const file of setup.configFiles) {
    const [name, text] = [path.basename(file), redirect(fs.readFileSync(file, "utf8"))];
    const adapted = setup.checker.adaptConfig?.(name, text, contents) ?? { [name]: text };
    for (const [way, content] of Object.entries(adapted))
      mirror.put(path.join(path.dirname(file), way), Buffer.from(content));
  }
  mirrorIgnoreFiles(mirror, request);
  mirror.write();

  const variables: NodeJS.ProcessEnv = { PWD: mirror.pathOf(setup.folder) };
  for (const name of PATH_VARIABLES) variables[name] = process.env[name] && redirect(process.env[name]);
  // PYTHONPATH comes before the .pth files, so the checker meets the lowered code first.
  const importRoots = [variables.PYTHONPATH, ...editable.map((folder) => mirror.pathOf(folder))];
  variables.PYTHONPATH = importRoots.filter(Boolean).join(path.delimiter) || undefined;
  return { userArguments, variables };
}
