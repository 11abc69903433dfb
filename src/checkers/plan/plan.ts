import path from "node:path";
import { findEnvironment } from "../../environment/environment.ts";
import { resolveOptions, rootOf, type Flags, type ProjectOptions } from "../../config/options.ts";
import { overlaps, withCaseOnDisk } from "../../system/paths.ts";
import { text } from "../../config/option-values.ts";
import { chooseCheckers, type Choice } from "./choose.ts";
import { withArgumentFiles, type CheckRequest } from "./request.ts";

export interface CheckPlan {
  options: ProjectOptions;
  request: CheckRequest;
  choices: Choice[];
  /** The environment, if the user named it. */
  namedPython: string | undefined;
  /** The `include` globs that hold in an input. Globs written for `src` say nothing about `tests`. */
  includeFor: (input: string) => readonly string[];
}

/** Reads the configuration and chooses the checkers. Writes nothing. `moreInputs` follow `flags.input`. */
export function planCheck(
  flags: Flags,
  checkerArguments: readonly string[],
  { cwd: givenCwd = process.cwd(), moreInputs = [] }: { cwd?: string; moreInputs?: readonly string[] } = {},
): CheckPlan {
  const cwd = withCaseOnDisk(givenCwd);
  const userArguments = withArgumentFiles(checkerArguments, cwd);
  const options = resolveOptions(flags, cwd);
  const { input, root, python, configuredInput, include } = options;
  const others = [
    ...new Set(moreInputs.map((each) => withCaseOnDisk(path.resolve(cwd, text(each, "the input"))))),
  ].filter((each) => each !== input);
  others.forEach(rootOf);
  const request = { cwd, input, root, moreInputs: others, isInputNamed: flags.input !== undefined, userArguments };
  const isNamed = flags.python !== undefined || python !== findEnvironment(undefined, [root, cwd]);
  return {
    options,
    request,
    choices: chooseCheckers(options, request),
    namedPython: isNamed ? python : undefined,
    includeFor: (each) => (flags.include || !configuredInput || overlaps(each, configuredInput) ? include : []),
  };
}
