// Finds the configuration files that a checker would read.
import path from "node:path";
import { readSettingsFile } from "../../input/settings-file.ts";
import { ancestors, contains, statOf } from "../../system/paths.ts";
import type { Checker, Configuration } from "../adapters/checker.ts";
import { inputsOf, pathGivenTo, type CheckRequest } from "./request.ts";

/** Settings from a file, or from the checker's arguments. */
export interface Layer extends Partial<Configuration> {
  /** The folder that its paths start at. */
  base: string;
}

interface ConfigFile extends Layer {
  file: string;
}

const holds = (folder: string, name: string) => statOf(path.join(folder, name)) !== undefined;

/** The nearest folder, at or above one, that holds this name. */
export const nearestWith = (name: string, start: string): string | undefined =>
  ancestors(start).find((folder) => holds(folder, name));

/** The nearest folder, at or above one, that is not a package. */
export const abovePackages = (start: string): string =>
  ancestors(start).find((folder) => !holds(folder, "__init__.py") && !holds(folder, "__init__.pyi")) ?? start;

export function readConfigFile(checker: Checker, file: string): ConfigFile | undefined {
  const matters = (text: string) => file.endsWith(".toml") || checker.readConfig(file, text) !== undefined;
  const text = statOf(file)?.isFile() ? readSettingsFile(file, matters) : undefined;
  const configuration = text === undefined ? undefined : checker.readConfig(file, text);
  return configuration && { ...configuration, file, base: path.dirname(file) };
}

function nearest(checker: Checker, start: string): ConfigFile | undefined {
  const { configNames, prefersEarlierName } = checker;
  for (const names of prefersEarlierName ? configNames.map((name) => [name]) : [configNames]) {
    const found = nearestNamed(names, checker, start);
    if (found) return found;
  }
  return undefined;
}

function nearestNamed(names: readonly string[], checker: Checker, start: string): ConfigFile | undefined {
  for (const folder of ancestors(start)) {
    for (const name of names) {
      const found = readConfigFile(checker, path.join(folder, name));
      if (found) return found;
    }
    if (checker.staysInRepository && (holds(folder, ".git") || holds(folder, ".hg"))) break;
  }
  return undefined;
}

/** The configuration that an argument or a variable names. */
function named(checker: Checker, request: CheckRequest): ConfigFile | undefined {
  const variable = checker.configVariable && process.env[checker.configVariable];
  const place = pathGivenTo(checker.configOptions, request) ?? (variable && path.resolve(request.cwd, variable));
  if (!place) return undefined;
  if (statOf(place)?.isDirectory()) return nearest(checker, place);
  const found = readConfigFile(checker, place);
  return found && checker.namedConfigStartsAtCwd ? { ...found, base: request.cwd } : found;
}

/**
 * Finds the folder to run in, and the configuration.
 * The working folder's configuration holds, unless the input lies outside that project and has one of its own. An input
 * elsewhere is checked from its own project, where its imports can be found.
 */
export function locate(checker: Checker, request: CheckRequest): { folder: string; config: ConfigFile | undefined } {
  const { cwd, root } = request;
  const given = named(checker, request);
  const here = given ?? nearest(checker, cwd);
  const own = given || (here && contains(here.base, root)) ? undefined : nearest(checker, root);
  // One input's settings must not silence another's errors.
  const holdsAll = (folder: string) => inputsOf(request).every((input) => contains(folder, input));
  if (own && holdsAll(own.base)) return { folder: own.base, config: own };
  const project = here || request.isInputNamed || checker.needsTargets ? undefined : nearestWith("pyproject.toml", cwd);
  if (project && contains(project, root)) return { folder: project, config: undefined };
  if (here || own || contains(cwd, root) || contains(root, cwd)) return { folder: cwd, config: here };
  return { folder: nearestWith("pyproject.toml", root) ?? abovePackages(root), config: undefined };
}

/** A configuration, then those that it extends. */
export function withBases(checker: Checker, config: ConfigFile | undefined): ConfigFile[] {
  const chain: ConfigFile[] = [];
  for (let next = config; next && !chain.some(({ file }) => file === next?.file);) {
    chain.push(next);
    next = next.extends ? readConfigFile(checker, path.resolve(path.dirname(next.file), next.extends)) : undefined;
  }
  return chain;
}

/** The first of the user's own configuration files that is there, in a list. */
export const userConfigOf = (checker: Checker): ConfigFile[] =>
  (checker.userConfigFiles?.() ?? []).flatMap((file) => readConfigFile(checker, file) ?? []).slice(0, 1);
