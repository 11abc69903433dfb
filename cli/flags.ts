import { CHECKER_NAMES, NAME_STYLES, OVERLAPS, TARGETS } from "../src/config/option-values.ts";
import { FORMATS } from "./formats/index.ts";

export type CommandName = "lower" | "check" | "run" | "lsp" | "explain";

export interface Flag {
  describe: string;
  type: "string" | "boolean";
  repeats?: true;
  choices?: readonly string[];
  alias?: string;
}

const list = (describe: string): Flag => ({ describe: `${describe}; may repeat`, type: "string", repeats: true });

const GENERAL: Record<string, Flag> = {
  help: { describe: "Show this help", type: "boolean", alias: "h" },
  version: { describe: "Show the version", type: "boolean" },
};

const CACHE: Flag = {
  describe: "Reuse the work of earlier runs (default); --no-cache turns that off",
  type: "boolean",
};

const RUNNING: Record<string, Flag> = {
  format: { describe: "How diagnostics are printed", type: "string", choices: FORMATS },
  watch: { describe: "Run again whenever the input changes", type: "boolean", alias: "w" },
  cache: CACHE,
};

const SHARED: Record<string, Flag> = {
  overlap: { describe: "What to do when operands declare one member differently", type: "string", choices: OVERLAPS },
  library: { describe: "Write output for callers that protomerge never sees", type: "boolean" },
  python: { describe: "The interpreter or virtual environment that holds third-party packages", type: "string" },
  "python-version": { describe: "The version that decides sys.version_info checks, such as 3.12", type: "string" },
  marker: list("Another name that means an intersection"),
  "search-path": list("Another import root"),
  include: list("Take only the files that match this glob"),
  exclude: list("Leave out the files that match this glob"),
  config: { describe: "The TOML file to read in place of the nearest pyproject.toml", type: "string" },
};

/** Each command's flags, for both parsing and help. */
export const FLAGS: Record<CommandName, Record<string, Flag>> = {
  lower: {
    ...RUNNING,
    ...SHARED,
    target: {
      describe: "Who the output is for; run leaves out the hints for checkers",
      type: "string",
      choices: TARGETS,
    },
    names: {
      describe: "Call generated classes _Anon_1, or after their operands",
      type: "string",
      choices: NAME_STYLES,
    },
    "source-maps": { describe: "Write NAME.py.map files (default); --no-source-maps leaves them out", type: "boolean" },
    verify: { describe: "Write nothing, and exit with 1 if OUT is stale", type: "boolean" },
    force: { describe: "Overwrite files that protomerge did not write", type: "boolean" },
    ...GENERAL,
  },
  check: {
    checker: { ...list("The type checker to run"), choices: CHECKER_NAMES },
    ...RUNNING,
    ...SHARED,
    ...GENERAL,
  },
  run: {
    cache: CACHE,
    ...SHARED,
    python: { describe: "The interpreter or virtual environment to run", type: "string" },
    ...GENERAL,
  },
  lsp: {
    checker: { ...list("The type checker to use"), choices: CHECKER_NAMES },
    ...SHARED,
    stdio: { describe: "Accepted because editors pass it; there is no other transport", type: "boolean" },
    ...GENERAL,
  },
  explain: GENERAL,
};
