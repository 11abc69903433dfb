import type { ProcessResult } from "../../system/execute.ts";
import type { Diagnostic } from "../../diagnostic.ts";

export type ColumnUnit = "utf-8" | "utf-16" | "code-point";

/** The line starts at 1, and the column at 0. */
export interface LineAndColumn {
  line: number;
  column: number;
}

/** What a checker reported, in the checker's own terms. */
export interface Finding {
  /** Absolute, or relative to the folder the checker ran in. Absent when it is about the project as a whole. */
  file?: string;
  /** In a notebook, the cell in which `start` and `end` count. Both numbers start at 1. */
  cell?: { amongAll: number } | { amongCode: number };
  /** Absent when it is about the whole file. A negative column stands for the whole line. */
  start?: LineAndColumn;
  end?: LineAndColumn;
  unit: ColumnUnit;
  severity: Diagnostic["severity"];
  rule: string;
  message: string;
}

export interface CheckerReport {
  findings: Finding[];
  /** Whether the checker alone would have failed, as it may on warnings. */
  failed: boolean;
  /** What it said besides its findings, such as a complaint about its configuration. */
  remarks: string;
  /** What protomerge has to say of the run, a line each. */
  notices?: string[];
}

/** What protomerge needs to know of a checker's configuration. Paths are as the user wrote them. */
export interface Configuration {
  /** The paths and globs that the checker checks when it is given none. */
  files: string[];
  /** The modules and packages that it checks then, by name. */
  modules?: string[];
  /** Whether it leaves a path out of a folder to check. The path starts at the configuration's folder. */
  excludes?: (name: string) => boolean;
  /** More folders that it imports from. */
  importPaths?: string[];
  /** The file that lists the findings to keep quiet about. */
  baseline?: string;
  /** The interpreter or environment that it names. */
  python?: string;
  /** Another file that it builds on. */
  extends?: string;
}

/** What a checker says of its own set-up. Paths are absolute. */
export interface ReportedPaths {
  /** The folders that it imports from, without its environment's. */
  importPaths: string[];
  configFiles: string[];
}

export interface CheckerCall {
  /** The files and folders to check. Empty when the configuration chooses them. */
  targets: string[];
  userArguments: readonly string[];
  /** A folder for the checker's incremental cache. */
  cache: string;
  /** The interpreter that the checker must be told about. */
  python: string | undefined;
  run(args: readonly string[]): Promise<ProcessResult>;
  /** Whether a path exists, seen from the folder the checker runs in. */
  exists(file: string): boolean;
  /** The lines of a file, as the checker sees it. */
  linesOf(file: string): readonly string[];
  hasByteOrderMark(file: string): boolean;
}

/** All that differs between checkers. */
export interface Checker {
  name: string;
  /** The checker that it is a fork of, and whose configuration it reads too. */
  forkOf?: string;
  /** Its configuration files, in the order in which it looks for them in a folder. */
  configNames: readonly string[];
  /** True when it looks for each name in all the folders above before it tries the next name. */
  prefersEarlierName?: true;
  /** True when it looks for them no higher than the root of a repository. */
  staysInRepository?: true;
  /** Matches the options that it takes, each as `OPTION=VALUE`, where the value may be the next argument or empty. */
  options: RegExp;
  /** Options that name a configuration file, or the folder of one. */
  configOptions: readonly string[];
  /** A variable that names such a file. */
  configVariable?: string;
  /** True when the paths in a file that is named in either way start at the working folder, and not at the file's. */
  namedConfigStartsAtCwd?: true;
  /** The user's own configuration files, of which it reads the first when the project has none. */
  userConfigFiles?(): string[];
  /** Options that name an interpreter. */
  pythonOptions: readonly string[];
  /** Options that choose what to check, and cannot be mixed with paths. */
  targetOptions: readonly string[];
  /** The target options that name a module or a package. */
  moduleOptions?: readonly string[];
  /** Options that name a folder to import from. */
  importOptions?: readonly string[];
  /** True when it does not check what lies on PYTHONPATH, so that its import option must be used. */
  skipsPythonPath?: true;
  /** A variable that lists folders to import from, besides PYTHONPATH. */
  importVariable?: string;
  /** The folders that it imports from without being told. */
  defaultImportPaths?: readonly string[];
  baseline?: {
    /** Names the file. */
    option: string;
    /** Records the present findings in it. */
    updateOption: string;
    defaultFile?: string;
  };
  obeysGitignore?: true;
  checksHiddenFolders?: true;
  checksNotebooks?: true;
  /** The first version that takes the options that protomerge passes, where that is known. */
  oldestVersion?: string;
  /** Options that edit files or never return, which makes no sense on a copy. */
  refusedOptions: readonly string[];
  /** Options that change or replace the report that protomerge reads. */
  outputOptions: readonly string[];
  /** True when it checks nothing unless paths are given or configured. */
  needsTargets?: true;
  /** Its rules that are about an ignore comment itself. */
  commentRules: readonly string[];
  /** Its rules about how code is written, which the user cannot follow in generated code. */
  styleRules?: readonly string[];
  /** For a code in protomerge's suppression comments, its own rules for that complaint. mypy and pyright need none. */
  counterparts?: Readonly<Record<string, readonly string[]>>;
  /** False when it finds packages through its own interpreter, whatever environment is active. */
  followsActiveEnvironment: boolean;
  /** Whether warnings alone fail it, given the text of its arguments and configuration. */
  failsOnWarnings(settings: string): boolean;
  /** Whether a file named after the dashes is meant for it, since checkers share option names. */
  isOwnConfig(file: string, text: string): boolean;
  /** Reads a configuration file. Undefined when the file is shared with other tools and has no section for this one. */
  readConfig(file: string, text: string): Configuration | undefined;
  /** What its arguments add to its configuration. */
  readArguments?(args: readonly string[]): Partial<Configuration>;
  /** A quick way to ask it for its paths, which checks nothing and writes nothing. */
  pathsQuery?: {
    args(targets: readonly string[], userArguments: readonly string[]): string[];
    read(output: ProcessResult): ReportedPaths;
  };
  /** The files that stand for a configuration file in the mirror, by their paths from its folder. */
  adaptConfig?(name: string, text: string, run: { mustUseActiveEnvironment: boolean }): Record<string, string>;
  /** Runs the checker and reads its report. Throws `UnusableOutput` unless the checker did its job. */
  check(call: CheckerCall): Promise<CheckerReport>;
}

/** The checker crashed, refused to run, or printed something that is not a report. */
export class UnusableOutput extends Error {
  constructor(
    readonly output: ProcessResult,
    /** The findings that it still reported. */
    readonly findings: readonly Finding[] = [],
  ) {
    super("unusable output");
  }
}
