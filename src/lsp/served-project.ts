// Reads the user's set-up as `check` does, and decides which checker serves the editor.
import path from "node:path";
import { CHECKERS } from "../checkers/adapters/index.ts";
import { planCheck, type CheckPlan } from "../checkers/check.ts";
import type { Choice } from "../checkers/plan/choose.ts";
import { chooseInterpreter, type Interpreter } from "../checkers/plan/interpreter.ts";
import { configuredFolders, environmentFolders } from "../checkers/scope/import-roots.ts";
import { scopeOf, type CheckScope } from "../checkers/scope/scope.ts";
import { findConfig } from "../config/config.ts";
import { installedLibraries } from "../libraries/installed.ts";
import { UsageError } from "../system/errors.ts";
import type { Flags } from "../config/options.ts";
import { contains, isFolder } from "../system/paths.ts";
import type { CheckerName } from "../config/option-values.ts";
import { hasServer } from "./server/kinds.ts";

const INSTALLED = /[\\/](site-packages|dist-packages|typeshed[\w-]*)[\\/]/;

export class ServedProject {
  readonly plan: CheckPlan;
  /** The checker whose server runs. */
  readonly served: Choice | undefined;
  /** False when the server runs only for hover, completion and the like, beside a checker that has no server. */
  readonly reportsFindings: boolean;
  /** The chosen checkers that run on save. */
  readonly unserved: Choice[];
  private readonly flags: Flags;
  readonly cwd: string;

  /** `emptyFolder` stands for the input when the editor has opened files, and no folder. */
  constructor(
    flags: Flags,
    private readonly folder: string | undefined,
    emptyFolder: () => string,
  ) {
    const cwd = (this.cwd = folder ?? process.cwd());
    const isConfigured = findConfig(flags.config && path.resolve(cwd, flags.config), [cwd])?.flags.input !== undefined;
    this.flags = isConfigured ? flags : { ...flags, input: folder ?? emptyFolder() };
    const { choices, options } = (this.plan = planCheck(this.flags, [], { cwd }));
    const chosen = choices.find(({ checker }) => hasServer(checker.name));
    this.served = chosen ?? (options.checkers.length === 0 ? this.installedServer() : undefined);
    this.reportsFindings = chosen !== undefined;
    this.unserved = choices.filter((choice) => choice !== chosen);
  }

  get interpreter(): Interpreter | undefined {
    const { request, options, namedPython } = this.plan;
    return this.served && chooseInterpreter(this.served, request, { named: namedPython, found: options.python });
  }

  /** Where a buffer without a file is taken to be. ty and pyrefly report only on paths that they check. */
  get bufferFolder(): string {
    return this.served?.checkedPaths.find((place) => contains(this.cwd, place) && isFolder(place)) ?? this.cwd;
  }

  /** What `check` lowers, and whatever else the user may open. */
  scope(openFiles: readonly string[]): CheckScope {
    const moreInputs =
      this.folder === undefined ? openFiles : [this.folder].filter((folder) => folder !== this.plan.request.input);
    return scopeOf({ ...this.plan, request: { ...this.plan.request, moreInputs } }, this.libraryNames());
  }

  /** The installed packages with a description. Any may be imported by the next edit, so all are in scope. */
  libraryNames(): string[] {
    const sites = [configuredFolders(this.plan), environmentFolders(this.plan)].flatMap(({ installed }) => installed);
    const libraries = installedLibraries(sites);
    return libraries.map(({ name }) => name.replaceAll("/", ".").replace("-stubs", ""));
  }

  /** Whether a Python file outside the scope would join it, by being saved or opened. */
  mayTakeIn(file: string): boolean {
    return path.isAbsolute(file) && !INSTALLED.test(file) && (this.folder === undefined || contains(this.folder, file));
  }

  private installedServer(): Choice | undefined {
    for (const { name } of CHECKERS.filter(({ name }) => hasServer(name))) {
      try {
        return planCheck({ ...this.flags, checkers: [name as CheckerName] }, [], { cwd: this.cwd }).choices[0];
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
      }
    }
    return undefined;
  }
}
