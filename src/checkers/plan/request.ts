// What the user asked `check` for, and what the arguments after `--` say.
import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../system/errors.ts";
import type { Checker } from "../adapters/checker.ts";

export interface CheckRequest {
  cwd: string;
  /** The input, and the folder that it is or lies in. */
  input: string;
  root: string;
  /** What else is named on the command line. */
  moreInputs?: readonly string[];
  /** False when the input comes from `[tool.protomerge]`. */
  isInputNamed: boolean;
  userArguments: readonly string[];
}

const PATH_OPTION = /^--[\w-]*(?:excludes?|dir|path|report|typeshed|python|venv|file|executable|baseline)$/;

/** An argument without its `--option=` part. */
export const valueOf = (argument: string): string => argument.replace(/^--[\w-]+=/, "");

export function indexOfOption(args: readonly string[], options: readonly string[]): number {
  return args.findIndex((argument) => options.includes(argument.replace(/=.*/s, "")));
}

export const inputsOf = ({ input, moreInputs = [] }: CheckRequest): string[] => [input, ...moreInputs];

export function valuesGivenTo(options: readonly string[], args: readonly string[]): string[] {
  return args.flatMap((argument, index) => {
    if (!options.includes(argument.replace(/=.*/s, ""))) return [];
    return (argument.includes("=") ? argument.replace(/^.*?=/s, "") : args[index + 1]) || [];
  });
}

/** The path that the user's arguments give to one of these options. */
export function pathGivenTo(options: readonly string[], { cwd, userArguments }: CheckRequest): string | undefined {
  const [value] = valuesGivenTo(options, userArguments);
  return value && path.resolve(cwd, value);
}

/** The user's arguments that name something to check, and are not an option's value. */
export function pathArguments(checker: Checker, { cwd, userArguments }: CheckRequest): string[] {
  const takesPath = (option = "") =>
    PATH_OPTION.test(option) || checker.configOptions.includes(option) || checker.targetOptions.includes(option);
  return userArguments
    .filter((argument, index) => /^[^-]/.test(argument) && !takesPath(userArguments[index - 1]))
    .map((argument) => path.resolve(cwd, argument))
    .filter((place) => fs.existsSync(place));
}

export function refuseUnfitArguments({ name, refusedOptions }: Checker, userArguments: readonly string[]): void {
  const option = userArguments[indexOfOption(userArguments, refusedOptions)];
  if (option === undefined) return;
  const remedy = /^--?w/i.test(option) ? "put --watch before the --" : `run ${name} itself for that`;
  throw new UsageError(`${name} checks a copy of your files here, so ${option} would not work; ${remedy}`);
}
