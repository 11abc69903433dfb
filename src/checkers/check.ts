// `protomerge check`: lower into the cache, run each checker on a mirror of the project, and map its findings back.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import { findEnvironment } from "../project/environment.ts";
import { attempt } from "../project/errors.ts";
import { resolveOptions, type Flags, type ProjectOptions } from "../project/options.ts";
import { contains, nameFrom } from "../project/paths.ts";
import { Project, type Progress } from "../project/project.ts";
import { chooseCheckers, type Choice } from "./choose.ts";
import { runChecker, type Verdict } from "./run.ts";
import type { Request } from "./setup.ts";

const CACHE_NAME = ".protomerge_cache";
/** These keep the cache out of git, of backups, and of the sight of a checker that is run alone. */
const CACHE_MARKS = {
  ".gitignore": "*\n",
  ".ignore": "/*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n",
};

export interface CheckPlan {
  options: ProjectOptions;
  request: Request;
  choices: Choice[];
  /** The environment, if the user named it. */
  namedPython: string | undefined;
}

export interface CheckResult {
  /** protomerge's own and the checkers', by file and place. */
  diagnostics: Diagnostic[];
  verdicts: Verdict[];
  notices: string[];
}

/** Reads the configuration and chooses the checkers. Writes nothing. */
export function planCheck(flags: Flags, userArguments: readonly string[]): CheckPlan {
  const options = resolveOptions(flags);
  const { input, root, python } = options;
  const request = { cwd: process.cwd(), input, root, isInputNamed: flags.input !== undefined, userArguments };
  const isNamed = flags.python !== undefined || python !== findEnvironment(undefined, [root, request.cwd]);
  return { options, request, choices: chooseCheckers(options, request), namedPython: isNamed ? python : undefined };
}

/** Each input has a folder of its own, so that checking one leaves another's cache warm. */
function prepareCache({ cwd, input }: Request): string {
  const cache = path.join(cwd, CACHE_NAME);
  attempt("create", cache, () => {
    fs.mkdirSync(cache, { recursive: true });
    for (const [name, text] of Object.entries(CACHE_MARKS))
      if (!fs.existsSync(path.join(cache, name))) fs.writeFileSync(path.join(cache, name), text);
  });
  return path.join(cache, createHash("sha256").update(input).digest("hex").slice(0, 8));
}

function loweringOptions({ options, choices }: CheckPlan, cache: string): ProjectOptions {
  const { root, output, include, exclude } = options;
  return {
    ...options,
    output: path.join(cache, "lowered"),
    include: include.length > 0 ? include : ["*.py", "*.pyi"],
    exclude: output && output !== root && contains(root, output) ? [...exclude, `/${nameFrom(root, output)}`] : exclude,
    python: options.python ?? choices.map(({ python }) => python).find((python) => python && fs.existsSync(python)),
    target: "check",
    uniqueNames: true,
    sourceMaps: false,
    force: true,
  };
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** Lowers at once, and gives the function that runs the checkers. That one rejects when it is aborted. */
export function lowerForCheck(plan: CheckPlan, onProgress?: Progress): (signal: AbortSignal) => Promise<CheckResult> {
  const { request, options, choices, namedPython } = plan;
  const cache = prepareCache(request);
  const project = new Project(loweringOptions(plan, cache), onProgress);
  const { files, diagnostics, notices } = project.build();
  const environments = { named: namedPython, found: options.python };
  const lowered = { request, cache, files, engine: project.engine, environments };
  return async (signal) => {
    const verdicts = await Promise.all(choices.map((choice) => runChecker(choice, lowered, signal)));
    const all = [diagnostics, ...verdicts.map((verdict) => verdict.diagnostics)].flat();
    return { diagnostics: all.sort(byPlace), verdicts, notices };
  };
}
