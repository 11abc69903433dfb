// Finds what a checker would go by if the user ran it alone.
import path from "node:path";
import { ancestors, contains, nameFrom, statOf } from "../../system/paths.ts";
import { foldersIn } from "../../system/programs.ts";
import { readSettingsFile } from "../../input/settings-file.ts";
import type { Checker, Configuration } from "../adapters/checker.ts";
import { indexOfOption, inputsOf, pathArguments, pathGivenTo, valuesGivenTo, type CheckRequest } from "./request.ts";

/** Paths are absolute, and in the user's tree. */
export interface Setup {
  checker: Checker;
  /** The folder that the checker runs in. */
  folder: string;
  /** Its configuration file, then those that it extends. */
  configFiles: string[];
  /** What to name on its command line. */
  targets: string[];
  /** What its configuration has it check, when there are no targets. */
  configuredPaths: string[];
  /** All that it checks by path: the above, and the paths among the user's arguments. */
  checkedPaths: string[];
  /** What it checks by name. */
  modules: string[];
  /** Whether it leaves a path out of a folder that it checks. */
  skips: (place: string) => boolean;
  /** The folders that its configuration, options and variables add to those it imports from. */
  importPaths: string[];
  /** Its baseline file, which need not exist. */
  baseline: string | undefined;
  /** The interpreter or environment that its configuration names. */
  python: string | undefined;
}

interface Found extends Configuration {
  file: string;
}

const holds = (folder: string, name: string) => statOf(path.join(folder, name)) !== undefined;

/** The nearest folder, at or above one, that holds this name. */
export const nearestWith = (name: string, start: string): string | undefined =>
  ancestors(start).find((folder) => holds(folder, name));

/** The nearest folder, at or above one, that is not a package. */
export const abovePackages = (start: string): string =>
  ancestors(start).find((folder) => !holds(folder, "__init__.py") && !holds(folder, "__init__.pyi")) ?? start;

export function readConfigFile(checker: Checker, file: string): Found | undefined {
  const matters = (text: string) => file.endsWith(".toml") || checker.readConfig(file, text) !== undefined;
  const text = statOf(file)?.isFile() ? readSettingsFile(file, matters) : undefined;
  const configuration = text === undefined ? undefined : checker.readConfig(file, text);
  return configuration && { ...configuration, file };
}

function nearest(checker: Checker, start: string): Found | undefined {
  const { configNames, prefersEarlierName } = checker;
  for (const names of prefersEarlierName ? configNames.map((name) => [name]) : [configNames]) {
    const found = nearestNamed(names, checker, start);
    if (found) return found;
  }
  return undefined;
}

function nearestNamed(names: readonly string[], checker: Checker, start: string): Found | undefined {
  for (const folder of ancestors(start)) {
    for (const name of names) {
      const found = readConfigFile(checker, path.join(folder, name));
      if (found) return found;
    }
    if (checker.staysInRepository && (holds(folder, ".git") || holds(folder, ".hg"))) break;
  }
  return undefined;
}

function named(checker: Checker, request: CheckRequest): Found | undefined {
  const place = pathGivenTo(checker.configOptions, request);
  if (place === undefined) return undefined;
  return statOf(place)?.isDirectory() ? nearest(checker, place) : readConfigFile(checker, place);
}

/**
 * The working folder's configuration holds, unless the input lies outside that project and has one of its own. An input
 * elsewhere is checked from its own project, where its imports can be found.
 */
function locate(checker: Checker, request: CheckRequest): { folder: string; config: Found | undefined } {
  const { cwd, root } = request;
  const given = named(checker, request);
  const here = given ?? nearest(checker, cwd);
  const own = given || (here && contains(path.dirname(here.file), root)) ? undefined : nearest(checker, root);
  // One input's settings must not silence another's errors.
  const holdsAll = (folder: string) => inputsOf(request).every((input) => contains(folder, input));
  if (own && holdsAll(path.dirname(own.file))) return { folder: path.dirname(own.file), config: own };
  const project = here || request.isInputNamed || checker.needsTargets ? undefined : nearestWith("pyproject.toml", cwd);
  if (project && contains(project, root)) return { folder: project, config: undefined };
  if (here || own || contains(cwd, root) || contains(root, cwd)) return { folder: cwd, config: here };
  return { folder: nearestWith("pyproject.toml", root) ?? abovePackages(root), config: undefined };
}

function withBases(checker: Checker, config: Found | undefined): Found[] {
  const chain: Found[] = [];
  for (let next = config; next && !chain.some(({ file }) => file === next?.file);) {
    chain.push(next);
    next = next.extends ? readConfigFile(checker, path.resolve(path.dirname(next.file), next.extends)) : undefined;
  }
  return chain;
}

const beforeWildcards = (glob: string) => glob.replace(/[^/\\]*[*?[].*/s, "");

const fromFolderOf = ({ file }: Found, place: string) => path.resolve(path.dirname(file), place);

function importPathsOf(checker: Checker, chain: readonly Found[], folder: string, request: CheckRequest): string[] {
  const { importOptions = [], importVariable, defaultImportPaths = [] } = checker;
  const given = [
    ...valuesGivenTo(importOptions, request.userArguments),
    ...(importVariable ? foldersIn(importVariable) : []),
  ];
  // mypy starts these at the folder it runs in, and the others at the configuration's.
  const configured = chain.flatMap((config) =>
    (config.importPaths ?? []).flatMap((place) => [
      fromFolderOf(config, place),
      ...(checker.needsTargets ? [path.resolve(folder, place)] : []),
    ]),
  );
  const defaults = defaultImportPaths.map((place) =>
    chain[0] ? fromFolderOf(chain[0], place) : path.join(folder, place),
  );
  return [...given.map((place) => path.resolve(request.cwd, place)), ...defaults, ...configured];
}

function baselineOf(
  { baseline }: Checker,
  chain: readonly Found[],
  folder: string,
  request: CheckRequest,
): string | undefined {
  if (!baseline) return undefined;
  const config = chain.find((each) => each.baseline !== undefined);
  const home = chain[0] ? path.dirname(chain[0].file) : folder;
  const configured = config?.baseline
    ? fromFolderOf(config, config.baseline)
    : baseline.defaultFile && path.join(home, baseline.defaultFile);
  return pathGivenTo([baseline.option], request) ?? configured;
}

function skipsOf({ checksHiddenFolders }: Checker, chain: readonly Found[]): Setup["skips"] {
  return (place) =>
    (!checksHiddenFolders && path.basename(place).startsWith(".")) ||
    chain.some(({ file, excludes }) => excludes?.(nameFrom(path.dirname(file), place)));
}

export function findSetup(checker: Checker, request: CheckRequest): Setup {
  const { input, isInputNamed, userArguments } = request;
  const inputs = inputsOf(request);
  const { folder, config } = locate(checker, request);
  const chain = withBases(checker, config);
  const listing = chain.find(({ files, modules = [] }) => files.length + modules.length > 0);
  const environment = chain.find(({ python }) => python !== undefined);

  // A path on the command line overrides the configured list, which is not what "check my project" means.
  const meansWholeProject =
    !isInputNamed || (config !== undefined && inputs.length === 1 && input === path.dirname(config.file));
  // A configuration kept in a folder of its own is no sign of where the project lies.
  const home = config && contains(path.dirname(config.file), input) ? path.dirname(config.file) : folder;
  const takesAllOfHome = !isInputNamed && !checker.needsTargets && contains(home, input);
  const choosesForItself =
    indexOfOption(userArguments, checker.targetOptions) >= 0 || (meansWholeProject && listing) || takesAllOfHome;
  const namedModules = valuesGivenTo(checker.moduleOptions ?? [], userArguments);
  const listed = listing?.files.map((glob) => fromFolderOf(listing, beforeWildcards(glob)));
  const unlisted = takesAllOfHome ? home : path.dirname(config?.file ?? input);
  const isConfigured = choosesForItself && namedModules.length === 0;
  const targets = choosesForItself ? [] : inputs;
  const configuredPaths = isConfigured ? (listed ?? [unlisted]) : [];
  return {
    checker,
    folder,
    configFiles: chain.map(({ file }) => file),
    targets,
    configuredPaths,
    checkedPaths: [...targets, ...configuredPaths, ...pathArguments(checker, request)],
    modules: isConfigured ? (listing?.modules ?? []) : namedModules,
    skips: skipsOf(checker, chain),
    importPaths: importPathsOf(checker, chain, folder, request),
    baseline: baselineOf(checker, chain, folder, request),
    python: environment?.python && fromFolderOf(environment, environment.python),
  };
}
