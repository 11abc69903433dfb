// What the user asked `check` for, and what the arguments after `--` say.
import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../system/errors.ts";
import { readTextIfPresent, statOf, withCaseOnDisk } from "../../system/paths.ts";
import type { Checker } from "../adapters/checker.ts";
import { valuesGivenTo } from "../adapters/reading.ts";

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

const PATH_OPTION = /^--[\w-]*(?:excludes?|dir|path|report|typeshed|python|venv|file|executable|baseline)$|^--report-/;

/** An argument without its `--option=` part. */
export const valueOf = (argument: string): string => argument.replace(/^--[\w-]+=/, "");

export function indexOfOption(args: readonly string[], options: readonly string[]): number {
  return args.findIndex((argument) => options.includes(argument.replace(/=.*/s, "")));
}

export const inputsOf = ({ input, moreInputs = [] }: CheckRequest): string[] => [input, ...moreInputs];

/** The path that the user's arguments give to one of these options. */
export function pathGivenTo(options: readonly string[], { cwd, userArguments }: CheckRequest): string | undefined {
  const [value] = valuesGivenTo(options, userArguments);
  return value && withCaseOnDisk(path.resolve(cwd, value));
}

/** The user's arguments that name something to check, and are not an option's value. */
export function pathArguments(checker: Checker, { cwd, userArguments }: CheckRequest): string[] {
  const takesPath = (option = "") =>
    PATH_OPTION.test(option) || checker.configOptions.includes(option) || checker.targetOptions.includes(option);
  return userArguments
    .filter((argument, index) => /^[^-]/.test(argument) && !takesPath(userArguments[index - 1]))
    .map((argument) => withCaseOnDisk(path.resolve(cwd, argument)))
    .filter((place) => fs.existsSync(place));
}

/** Puts the lines of the file in place of each `@FILE`, as the checkers would, so that protomerge sees every option. */
export function withArgumentFiles(args: readonly string[], cwd: string): string[] {
  return args.flatMap((argument) => {
    const file = path.resolve(cwd, argument.slice(1));
    const text = argument.startsWith("@") && statOf(file)?.isFile() ? readTextIfPresent(file) : undefined;
    return text?.split(/\r?\n/).filter(Boolean) ?? argument;
  });
}

export function refuseUnfitArguments(checker: Checker, userArguments: readonly string[]): void {
  const { name, refusedOptions, outputOptions } = checker;
  // Short options may be joined, as in `-qq`.
  const given = userArguments.flatMap((argument) =>
    /^-[qvhW]+$/.test(argument) ? [...argument.slice(1)].map((letter) => `-${letter}`) : argument.replace(/=.*/s, ""),
  );
  const option = given.find((each) =>
    [...refusedOptions, ...outputOptions, "--help", "-h", "--version"].includes(each),
  );
  if (option === undefined) return;
  const alone = `run ${name} itself for that`;
  if (refusedOptions.includes(option)) {
    const remedy = /^--?w/i.test(option) ? "put --watch before the --" : alone;
    throw new UsageError(`${name} checks a copy of your files here, so ${option} would not work; ${remedy}`);
  }
  const remedy = outputOptions.includes(option)
    ? "leave it out, and choose a format with --format before the --"
    : alone;
  throw new UsageError(`${option} would change the report that protomerge reads from ${name}; ${remedy}`);
}
