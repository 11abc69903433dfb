import type { Severities } from "./rules.ts";

export type PythonVersion = readonly [major: number, minor: number];

/** The source of an installed package, which is read in place of its lowered modules. */
export interface Library {
  /** The import root that holds it. */
  root: string;
  /** The root of the installed modules, if checkers will see those. Lowering can then count on no change to them. */
  installedRoot?: string;
  /** What holds for its modules, whatever the project's own settings say. */
  settings: Partial<Pick<Settings, "markers" | "overlap" | "library" | "names" | "target">>;
}

/** Everything that decides how a project is lowered. Paths are absolute. */
export interface Settings {
  /** The input folder, or the folder of a single input file. Import roots and `src/` layouts are found from it. */
  root: string;
  /** More import roots, searched after the project's own. */
  searchPaths: readonly string[];
  /** The environment's package folders, with the targets of their `.pth` files. Asked for only when needed. */
  sitePackages: () => readonly string[];
  libraries: readonly Library[];
  /** The folder that holds typeshed's `stdlib` stubs. */
  typeshed: string;
  /** Decides `sys.version_info` checks. Without it, the newest branch is taken. */
  pythonVersion?: PythonVersion;
  /** More names that mean an intersection, plain (`And`) or qualified (`mylib.types.And`). */
  markers: readonly string[];
  overlap: "error" | "merge";
  library: boolean;
  /** Whether a generated class is called `_Anon_1` or `_Hashable_and_Sized`. */
  names: "numbered" | "readable";
  /** `check` adds hints for checkers to code that runs; `run` changes only types. */
  target: "check" | "run";
  severities: Severities;
  /** Makes generated names differ between modules, so that a checker's message identifies them. */
  uniqueNames: boolean;
  /** The output is only read by checkers, ty among them, which then gets its own intersections for protocols too. */
  servesTy?: boolean;
}

/** Equal for settings that give the same results with the same installed packages. */
export function keyOfSettings(settings: Settings): string {
  const { root, searchPaths, libraries, typeshed, pythonVersion, markers, overlap } = settings;
  const { library, names, target, severities, uniqueNames, servesTy } = settings;
  const reading = { root, searchPaths, libraries, typeshed, pythonVersion, markers, overlap };
  // A new setting does not compile until it is listed here.
  const all: Record<Exclude<keyof Settings, "sitePackages">, unknown> = {
    ...reading,
    library,
    names,
    target,
    severities,
    uniqueNames,
    servesTy,
  };
  return JSON.stringify(all);
}
