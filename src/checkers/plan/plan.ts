import path from "node:path";
import { findEnvironment } from "../../environment/environment.ts";
import { resolveOptions, rootOf, type Flags, type ProjectOptions } from "../../config/options.ts";
import { overlaps } from "../../system/paths.ts";
import { text } from "../../config/option-values.ts";
import { chooseCheckers, type Choice } from "./choose.ts";
import type { CheckRequest } from "./request.ts";

export interface CheckPlan {
  options: ProjectOptions;
  request: CheckRequest;
  choices: Choice[];
  /** The environment, if the user named it. */
  namedPython: string | undefined;
  /** The `include` globs that hold in an input. Those written for `src` say nothing about `tests`. */
  includeFor: (input: string) => readonly string[];
}

/** Reads the configuration and chooses the checkers. Writes nothing. `moreInputs` follow `flags.input`. */
export function planCheck(
  flags: Flags,
  userArguments: readonly string[],
  { cwd = process.cwd(), moreInputs = [] }: { cwd?: string; moreInputs?: readonly string[] } = {},
): CheckPlan {
  const options = resolveOptions(flags, cwd);
  const { input, root, python, configuredInput, include } = options;
  const others = [...new Set(moreInputs.map((each) => path.resolve(cwd, text(each, "the input"))))].filter(
    (each) => each !== input,
  );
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
