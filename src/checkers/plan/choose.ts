import { UsageError } from "../../system/errors.ts";
import type { ProjectOptions } from "../../config/options.ts";
import { interpreterOf, type Command } from "../../system/programs.ts";
import { CHECKERS } from "../adapters/index.ts";
import { withReportedPaths } from "./ask-paths.ts";
import { checkersForArguments } from "./checkers-for-arguments.ts";
import { findChecker } from "./programs.ts";
import { refuseUnfitArguments, type CheckRequest } from "./request.ts";
import { findSetup, type Setup } from "./setup.ts";

export interface Choice extends Setup {
  command: Command;
}

type Candidate = Setup & { command: Command | undefined };

/** The configured checkers. A file that configures pyright and its fork counts for pyright, unless only the fork is there. */
function configuredAmong(candidates: readonly Candidate[]): Candidate[] {
  const configured = candidates.filter(({ configFiles }) => configFiles.length > 0);
  const passedOver = configured.flatMap((fork) => {
    const original = configured.find(({ checker }) => checker.name === fork.checker.forkOf);
    if (!original || original.configFiles[0] !== fork.configFiles[0]) return [];
    return fork.command && !original.command ? original : fork;
  });
  return configured.filter((candidate) => !passedOver.includes(candidate));
}

/**
 * The checkers that the user named. Otherwise, of those that the arguments are meant for, all that the project
 * configures, or else the first that is installed.
 */
export function chooseCheckers(options: ProjectOptions, request: CheckRequest): Choice[] {
  const named: readonly string[] = options.checkers;
  const eligible =
    named.length > 0 ? CHECKERS.filter(({ name }) => named.includes(name)) : checkersForArguments(request);
  const candidates = eligible.map((checker) => {
    const setup = findSetup(checker, request);
    const interpreter = interpreterOf(options.python ?? setup.python);
    return { ...setup, command: findChecker(checker.name, interpreter, [request.cwd, request.root]) };
  });
  const wanted = named.length > 0 ? candidates : configuredAmong(candidates);
  const chosen = wanted.length > 0 ? wanted : candidates.filter(({ command }) => command).slice(0, 1);
  if (chosen.length === 0) {
    const names = eligible.map(({ name }) => name).join(", ");
    const which = eligible.length < CHECKERS.length ? " that takes these arguments" : "";
    throw new UsageError(`found no type checker${which}; install ${eligible.length > 1 ? "one of " : ""}${names}`);
  }

  return chosen.map(({ command, ...setup }) => {
    const { name } = setup.checker;
    refuseUnfitArguments(setup.checker, request.userArguments);
    if (command) return withReportedPaths({ ...setup, command }, request);
    const fault = named.length > 0 ? "was not found" : "is configured, but was not found";
    throw new UsageError(
      `${name} ${fault} in the Python environment or on PATH; install it, or choose another with --checker`,
    );
  });
}
