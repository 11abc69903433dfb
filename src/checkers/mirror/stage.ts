// Lays out the mirror for one checker, so that the user's set-up means there what it means at home.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { rootOf } from "../../config/options.ts";
import { ancestors, contains, readTextIfPresent, statOf, withCaseOnDisk } from "../../system/paths.ts";
import { foldersIn } from "../../system/programs.ts";
import type { Baseline } from "./baseline.ts";
import { inputsOf, valueOf, type CheckRequest } from "../plan/request.ts";
import { abovePackages, nearestWith } from "../plan/find-config.ts";
import type { Setup } from "../plan/setup.ts";
import type { Mirror } from "./mirror.ts";
import { redirector } from "./places.ts";

/** Variables in which checkers take paths. */
const PATH_VARIABLES = ["MYPYPATH", "PYTHONPATH", "TY_CONFIG_FILE", "PYREFLY_CONFIG"];
const IGNORE_FILES = [".gitignore", ".ignore", ".git/info/exclude"];
const WAY_UP = /(?<![\w.])(?:\.\.(?:[/\\]+|(?![\w.])))+/g;

interface Contents {
  /** The files that lowering changed, with their new bytes. */
  lowered: ReadonlyMap<string, Buffer>;
  /** The files and folders that the checker may read Python from. */
  copied: readonly string[];
  /** The import roots that lead to those. */
  importRoots: readonly string[];
  /** The import roots whose packages the environment provides too, so that their copies must come first. */
  editable: readonly string[];
  baseline?: Baseline;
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
function homesOf({ folder, configFiles }: Setup, request: CheckRequest, importRoots: readonly string[]): string[] {
  const { root, userArguments, moreInputs = [] } = request;
  const given = [...userArguments, ...PATH_VARIABLES.map((name) => process.env[name] ?? "")];
  const homes = [
    folder,
    ...[root, ...moreInputs.map(rootOf)].map(abovePackages),
    ...importRoots,
    ...[folder, root].map((start) => nearestWith("pyproject.toml", start)),
    ...reachedFrom(folder, given.join(" ")),
    ...configFiles.flatMap((file) => {
      const text = readTextIfPresent(file) ?? "";
      return [path.dirname(file), ...reachedFrom(path.dirname(file), text), ...reachedFrom(folder, text)];
    }),
  ];
  return [...new Set(homes)].filter((home) => home !== undefined).sort((a, b) => a.length - b.length);
}

/** Copies the user's ignore files into the mirror, and shields it from those that hide the cache. */
function mirrorIgnoreFiles(mirror: Mirror, { cwd, root }: CheckRequest): void {
  const top = path.parse(root).root;
  for (const name of [".gitignore", ".ignore"]) mirror.put(path.join(top, name), Buffer.alloc(0));
  const repository = nearestWith(".git", root);
  if (repository ?? nearestWith(".git", cwd)) mirror.put(path.join(repository ?? top, ".git"), new Map());
  for (const folder of ancestors(root).filter((above) => contains(repository ?? top, above)))
    for (const file of IGNORE_FILES.map((name) => path.join(folder, name)))
      if (statOf(file)?.isFile()) mirror.put(file, fs.readFileSync(file));
}

/** The user's arguments, with the paths that would lead elsewhere from the mirror put right. */
function stageArguments(
  mirror: Mirror,
  setup: Setup,
  { cwd, userArguments }: CheckRequest,
  redirect: (text: string) => string,
): string[] {
  return userArguments.map((argument) => {
    const value = valueOf(argument);
    const place = withCaseOnDisk(path.resolve(cwd, value));
    const leadingTo = (target: string) => argument.slice(0, -value.length) + target;
    if (place === setup.baseline) return leadingTo(mirror.pathOf(place));
    // A setting such as ty's `--config 'environment.root=["/a"]'` holds its paths in quotes.
    if (value === "" || !fs.existsSync(place)) return /=.*["']/s.test(value) ? redirect(argument) : argument;
    return setup.folder === cwd && !path.isAbsolute(value) ? argument : leadingTo(redirect(place));
  });
}

/** The variables that hold paths, pointed at the mirror. */
function pathVariables(
  { checker, importPaths }: Setup,
  { cwd }: CheckRequest,
  importRoots: readonly string[],
  redirect: (text: string) => string,
): NodeJS.ProcessEnv {
  // mypy's configured paths may be spelled with `~` or a variable, which the mirror cannot rewrite.
  const mustRepeat = importPaths.some((folder) => importRoots.includes(folder));
  const placesIn = (name: string) => (mustRepeat && name === checker.importVariable ? importPaths : foldersIn(name));
  const valueFor = (name: string) =>
    placesIn(name)
      .map((place) => redirect(path.resolve(cwd, place)))
      .join(path.delimiter);
  return Object.fromEntries(PATH_VARIABLES.map((name) => [name, valueFor(name) || undefined]));
}

/** The variable that leads a checker to the mirror's copy of the user's own configuration, if it reads one. */
function stageUserConfig(mirror: Mirror, { otherConfigFiles }: Setup): NodeJS.ProcessEnv {
  const name = process.platform === "win32" ? "APPDATA" : "XDG_CONFIG_HOME";
  const folder = process.env[name] || path.join(os.homedir(), ".config");
  if (!otherConfigFiles.some((file) => contains(folder, file))) return {};
  mirror.open(folder);
  return { [name]: mirror.pathOf(folder) };
}

export function stage(mirror: Mirror, setup: Setup, request: CheckRequest, contents: Contents): Staged {
  const { lowered, copied, importRoots, editable, baseline } = contents;
  const homes = homesOf(setup, request, importRoots);
  const redirect = redirector(mirror.base, homes, path);
  for (const folder of [...homes, request.root].sort((a, b) => a.length - b.length)) mirror.open(folder);
  const places = new Set([...inputsOf(request), ...copied]);
  for (const place of places) mirror.copy(place);
  for (const [file, bytes] of lowered) mirror.put(file, bytes);
  baseline?.stage();

  for (const file of [...setup.configFiles, ...setup.otherConfigFiles]) {
    const [name, text] = [path.basename(file), redirect(fs.readFileSync(file, "utf8"))];
    const adapted = setup.checker.adaptConfig?.(name, text, contents) ?? { [name]: text };
    for (const [way, content] of Object.entries(adapted))
      mirror.put(path.join(path.dirname(file), way), Buffer.from(content));
  }
  mirrorIgnoreFiles(mirror, request);
  const variables = { ...stageUserConfig(mirror, setup), ...pathVariables(setup, request, importRoots, redirect) };
  variables.PWD = mirror.pathOf(setup.folder);
  mirror.write();

  const userArguments = stageArguments(mirror, setup, request, redirect);
  // Either way comes before the environment's folders, so the checker meets the lowered code first.
  const { importOptions: [option] = [], skipsPythonPath } = setup.checker;
  const roots = editable.map((folder) => mirror.pathOf(folder));
  if (skipsPythonPath)
    return { userArguments: [...roots.map((root) => `${option}=${root}`), ...userArguments], variables };
  variables.PYTHONPATH = [variables.PYTHONPATH, ...roots].filter(Boolean).join(path.delimiter) || undefined;
  return { userArguments, variables };
}
