// Tells from the arguments after `--` which checkers they are meant for.
import path from "node:path";
import { readTextIfPresent, statOf } from "../../system/paths.ts";
import { CHECKERS } from "../adapters/index.ts";
import type { Checker } from "../adapters/checker.ts";
import { valueOf, type CheckRequest } from "./request.ts";
import { readConfigFile } from "./find-config.ts";

function isConfiguredBy(checker: Checker, place: string): boolean {
  const stats = statOf(place);
  if (stats?.isDirectory()) return checker.configNames.some((name) => readConfigFile(checker, path.join(place, name)));
  return stats !== undefined && checker.isOwnConfig(place, stats.isFile() ? (readTextIfPresent(place) ?? "") : "");
}

/** The checkers that take an option with this value. Empty for an option that none is known to take. */
function takersOf(option: string, value: string, cwd: string): Checker[] {
  const takers = CHECKERS.filter(({ options }) => options.test(`${option}=${value}`));
  const asConfig = takers.filter(({ configOptions }) => configOptions.includes(option));
  const configured = asConfig.filter((checker) => isConfiguredBy(checker, path.resolve(cwd, value)));
  const otherwise = takers.filter((checker) => !asConfig.includes(checker));
  return [configured, otherwise].find(({ length }) => length > 0) ?? takers;
}

/** The checkers that take all of the options. When none does, all are left to say so themselves. */
export function checkersForArguments({ cwd, userArguments }: CheckRequest): readonly Checker[] {
  const demands = userArguments.map((argument, index) => {
    const option = argument.replace(/=.*/s, "");
    return takersOf(option, option === argument ? (userArguments[index + 1] ?? "") : valueOf(argument), cwd);
  });
  const fit = CHECKERS.filter((checker) => demands.every((takers) => takers.length === 0 || takers.includes(checker)));
  return fit.length > 0 ? fit : CHECKERS;
}
