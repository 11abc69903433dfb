// Finds what a checker would go by if the user ran it alone.
import path from "node:path";
import { contains, nameFrom, withCaseOnDisk } from "../../system/paths.ts";
import { foldersIn } from "../../system/programs.ts";
import type { Checker } from "../adapters/checker.ts";
import { valuesGivenTo } from "../adapters/reading.ts";
import { locate, userConfigOf, withBases, type Layer } from "./find-config.ts";
import { indexOfOption, inputsOf, pathArguments, pathGivenTo, type CheckRequest } from "./request.ts";

/** Paths are absolute, and in the user's tree. */
export interface Setup {
  checker: Checker;
  /** The folder that the checker runs in. */
  folder: string;
  /** Its configuration file, then those that it extends. */
  configFiles: string[];
  /** More configuration files that it reads, such as those of a workspace's members. */
  otherConfigFiles: string[];
  /** What to name on its command line. */
  targets: string[];
  /** What its configuration has it check, when there are no targets. */
  configuredPaths: string[];
  /** All that it checks by path: the above, and the paths among the user's arguments. */
  checkedPaths: string[];
  /** The modules that it checks by name. */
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

const beforeWildcards = (glob: string) => glob.replace(/[^/\\]*[*?[].*/s, "");

const resolveIn = ({ base }: Layer, place: string) => withCaseOnDisk(path.resolve(base, place));

function importPathsOf(
  checker: Checker,
  layers: readonly Layer[],
  folder: string,
  home: string,
  request: CheckRequest,
): string[] {
  const { importOptions = [], importVariable, defaultImportPaths = [] } = checker;
  const given = [
    ...valuesGivenTo(importOptions, request.userArguments),
    ...(importVariable ? foldersIn(importVariable) : []),
  ];
  // mypy starts these at the folder it runs in, and the others at the configuration's.
  const configured = layers.flatMap((layer) =>
    (layer.importPaths ?? []).map((place) => resolveIn(checker.needsTargets ? { base: folder } : layer, place)),
  );
  return [
    ...given.map((place) => resolveIn({ base: request.cwd }, place)),
    ...defaultImportPaths.map((place) => path.join(home, place)),
    ...configured,
  ];
}

function baselineOf(
  { baseline }: Checker,
  layers: readonly Layer[],
  home: string,
  request: CheckRequest,
): string | undefined {
  if (!baseline) return undefined;
  const layer = layers.find((each) => each.baseline !== undefined);
  const configured = layer?.baseline
    ? resolveIn(layer, layer.baseline)
    : baseline.defaultFile && path.join(home, baseline.defaultFile);
  return pathGivenTo([baseline.option], request) ?? configured;
}

function skipsOf({ checksHiddenFolders }: Checker, layers: readonly Layer[]): Setup["skips"] {
  return (place) =>
    (!checksHiddenFolders && path.basename(place).startsWith(".")) ||
    layers.some(({ base, excludes }) => excludes?.(nameFrom(base, place)));
}

/** What the checker checks: the inputs, unless its configuration or its arguments choose. */
function targetsOf(
  checker: Checker,
  layers: readonly Layer[],
  { folder, config }: ReturnType<typeof locate>,
  request: CheckRequest,
): Pick<Setup, "targets" | "configuredPaths" | "checkedPaths" | "modules"> {
  const { input, isInputNamed, userArguments } = request;
  const inputs = inputsOf(request);
  const listing = layers.find(({ files = [], modules = [] }) => files.length + modules.length > 0);
  // A path on the command line overrides the configured list, which is not what "check my project" means.
  const meansWholeProject = !isInputNamed || (inputs.length === 1 && input === config?.base);
  // A configuration kept in a folder of its own is no sign of where the project lies.
  const project = config && contains(config.base, input) ? config.base : folder;
  const takesWholeProject = !isInputNamed && !checker.needsTargets && contains(project, input);
  const choosesForItself =
    indexOfOption(userArguments, checker.targetOptions) >= 0 || (meansWholeProject && listing) || takesWholeProject;
  const namedModules = valuesGivenTo(checker.moduleOptions ?? [], userArguments);
  const listed = listing?.files?.map((glob) => resolveIn(listing, beforeWildcards(glob)));
  const unlisted = takesWholeProject ? project : (config?.base ?? path.dirname(input));
  const isConfigured = choosesForItself && namedModules.length === 0;
  const targets = choosesForItself ? [] : inputs;
  const configuredPaths = isConfigured ? (listed ?? [unlisted]) : [];
  return {
    targets,
    configuredPaths,
    checkedPaths: [...targets, ...configuredPaths, ...pathArguments(checker, request)],
    modules: isConfigured ? (listing?.modules ?? []) : namedModules,
  };
}

export function findSetup(checker: Checker, request: CheckRequest): Setup {
  const { folder, config } = locate(checker, request);
  const chain = withBases(checker, config);
  const layers: Layer[] = [
    { ...checker.readArguments?.(request.userArguments), base: folder },
    ...(config ? chain : userConfigOf(checker)),
  ];
  const home = config?.base ?? folder;
  const environment = layers.find(({ python }) => python !== undefined);
  const importPaths = importPathsOf(checker, layers, folder, home, request);
  return {
    checker,
    folder,
    configFiles: chain.map(({ file }) => file),
    otherConfigFiles: [],
    ...targetsOf(checker, layers, { folder, config }, request),
    skips: skipsOf(checker, layers),
    importPaths,
    baseline: baselineOf(checker, layers, home, request),
    python: environment?.python && resolveIn(environment, environment.python),
  };
}
