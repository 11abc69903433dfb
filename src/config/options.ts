import path from "node:path";
import type { Severities } from "../rules.ts";
import type { PythonVersion, Settings } from "../settings.ts";
import { CACHE_NAME } from "../cache/folder.ts";
import { findConfig, isCommandName } from "./config.ts";
import { findEnvironment, interpreterOnPath } from "../environment/environment.ts";
import { shown, UsageError } from "../system/errors.ts";
import { statOf, withCaseOnDisk } from "../system/paths.ts";
import { foldersIn } from "../system/programs.ts";
import { packageFolders } from "../environment/site-packages.ts";
import { TYPESHED } from "../input/typeshed.ts";
import * as values from "./option-values.ts";

/** What decides how Python text is lowered. Relative paths start at the working folder. */
export interface LoweringFlags {
  /** More import roots. */
  searchPaths?: readonly string[];
  /** More names that mean an intersection, plain (`And`) or qualified (`mylib.types.And`). */
  markers?: readonly string[];
  /** The interpreter or virtual environment that holds third-party packages. */
  python?: string;
  /** Such as "3.12". Decides `sys.version_info` checks. */
  pythonVersion?: string;
  overlap?: "error" | "merge";
  library?: boolean;
  /** How generated classes are named. The default is `readable` in a library, and `numbered` elsewhere. */
  names?: "numbered" | "readable";
  /** `run` leaves out the hints that only a checker needs. */
  target?: "check" | "run";
  severities?: Severities;
}

/** What the user asked for. Whatever is left out comes from pyproject.toml. */
export interface Flags extends LoweringFlags {
  input?: string;
  output?: string;
  /** The TOML file to read, in place of the nearest pyproject.toml. */
  config?: string;
  /** Globs, relative to the input folder. */
  include?: readonly string[];
  exclude?: readonly string[];
  sourceMaps?: boolean;
  /** Overwrites files that protomerge did not write. */
  force?: boolean;
  /** Writes nothing, and reports what a run would change. */
  verify?: boolean;
  /** False neither reads nor writes `.protomerge_cache` in the working folder. */
  cache?: boolean;
  checkers?: readonly values.CheckerName[];
}

export interface LoweringOptions extends Omit<Settings, "sitePackages" | "typeshed" | "libraries"> {
  /** The environment's interpreter or folder, if one was named or found. Otherwise PATH decides. */
  python: string | undefined;
}

/** Checked and complete. Paths are absolute. */
export interface ProjectOptions extends LoweringOptions {
  /** A folder, which is then `root` too, or one file in `root`. */
  input: string;
  /** The input in `[tool.protomerge]`, even if another was named. */
  configuredInput: string | undefined;
  /** A `Project` needs one. */
  output: string | undefined;
  configFile: string | undefined;
  include: readonly string[];
  exclude: readonly string[];
  sourceMaps: boolean;
  force: boolean;
  verify: boolean;
  /** The cache's folder, unless it is turned off. */
  cache: string | undefined;
  checkers: readonly values.CheckerName[];
}

function searchPath(given: string): string {
  const folder = withCaseOnDisk(path.resolve(given));
  if (!statOf(folder)?.isDirectory()) throw new UsageError(`the search path ${shown(folder)} is not a folder`);
  return folder;
}

/** `homes` are the folders in which a `.venv` is looked for. */
export function resolveLowering(flags: LoweringFlags, root: string, homes: readonly string[]): LoweringOptions {
  const { python, pythonVersion: version } = flags;
  const pythonVersion: PythonVersion | undefined =
    version === undefined ? undefined : values.pythonVersion(version, "the Python version");
  return {
    root,
    searchPaths: values
      .listOf(values.text)(flags.searchPaths ?? [], "a search path")
      .map(searchPath),
    markers: values.listOf(values.marker)(flags.markers ?? [], "a marker"),
    python: findEnvironment(python && !isCommandName(python) ? path.resolve(python) : python, homes),
    pythonVersion,
    overlap: values.oneOf(values.OVERLAPS)(flags.overlap ?? "error", "overlap"),
    library: flags.library ?? false,
    names: values.oneOf(values.NAME_STYLES)(flags.names ?? (flags.library ? "readable" : "numbered"), "names"),
    target: values.oneOf(values.TARGETS)(flags.target ?? "check", "target"),
    severities: values.severities(flags.severities ?? {}, "severities"),
    uniqueNames: false,
  };
}

/** Refuses an input that is not there. */
export function rootOf(input: string): string {
  const stats = statOf(input);
  if (!stats) throw new UsageError(`the input ${shown(input)} does not exist`);
  if (!stats.isDirectory() && !stats.isFile()) throw new UsageError(`${shown(input)} is not a file or a folder`);
  return stats.isFile() ? path.dirname(input) : input;
}

/** Merges pyproject.toml under the flags, and checks the result. */
export function resolveOptions(flags: Flags, cwd = process.cwd()): ProjectOptions {
  const absolute = (given: string | undefined, what: string) =>
    given === undefined ? undefined : withCaseOnDisk(path.resolve(cwd, values.text(given, what)));
  const givenInput = absolute(flags.input, "the input");
  const starts = givenInput ? [rootOf(givenInput), cwd] : [cwd];
  const config = findConfig(absolute(flags.config, "the configuration file"), starts);
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const merged: Flags = { ...config?.flags, ...Object.fromEntries(given) };
  merged.severities = { ...config?.flags.severities, ...flags.severities };
  const input = absolute(merged.input, "the input");
  if (!input) throw new UsageError("no input: name a folder or file, or set `input` in [tool.protomerge]; see --help");
  const root = rootOf(input);
  return {
    ...resolveLowering(merged, root, [root, cwd]),
    input,
    configuredInput: absolute(config?.flags.input, "the input"),
    output: absolute(merged.output, "the output"),
    configFile: config?.file,
    include: values.listOf(values.text)(merged.include ?? [], "include"),
    exclude: values.listOf(values.text)(merged.exclude ?? [], "exclude"),
    sourceMaps: merged.sourceMaps ?? true,
    force: merged.force ?? false,
    verify: merged.verify ?? false,
    cache: (merged.cache ?? true) ? path.join(cwd, CACHE_NAME) : undefined,
    checkers: merged.checkers ?? [],
  };
}

function installedFolders({ python = interpreterOnPath() }: LoweringOptions, mayStartPython = true): string[] {
  const own = python ? packageFolders(python, undefined, { mayStartPython }) : [];
  return [...foldersIn("PYTHONPATH").map((folder) => path.resolve(folder)), ...own];
}

/** The package folders that the layout on disk shows, which is cheap enough to ask in every run. */
export const listedPackageFolders = (options: LoweringOptions): string[] => installedFolders(options, false);

/** The engine's settings for these options. */
export function settingsFor(options: LoweringOptions): Settings {
  let folders: string[] | undefined;
  return {
    ...options,
    typeshed: TYPESHED,
    libraries: [],
    sitePackages: () => (folders ??= installedFolders(options)),
  };
}
