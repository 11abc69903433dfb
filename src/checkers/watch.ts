import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { contains, isFolder } from "../system/paths.ts";
import { watchInput, type Watcher } from "../project/watch.ts";
import { CHECKERS } from "./adapters/index.ts";
import type { CheckPlan } from "./plan/plan.ts";
import { isChecked } from "./mirror/mirror.ts";
import type { CheckScope } from "./scope/scope.ts";
import { valueOf } from "./plan/request.ts";

const SETTING_NAMES = new Set([...CHECKERS.flatMap(({ configNames }) => configNames), "py.typed", ".gitignore"]);

/** What a check depends on. A folder that holds a configuration is watched whole, unless it is home. */
export function watchedPaths({ options, request, choices }: CheckPlan, { places }: CheckScope): string[] {
  const { cwd, root, userArguments } = request;
  const configFiles = [options.configFile ?? [], ...choices.map((choice) => choice.configFiles.slice(0, 1))].flat();
  const paths = [
    root,
    ...options.searchPaths,
    ...places,
    ...configFiles.map((file) => path.dirname(file)).filter((folder) => !contains(folder, os.homedir())),
    ...choices.flatMap((choice) => [
      ...choice.configFiles,
      ...choice.otherConfigFiles,
      ...choice.configuredPaths,
      ...choice.importPaths.filter(isFolder),
    ]),
    ...userArguments.map((argument) => path.resolve(cwd, valueOf(argument))).filter((place) => fs.existsSync(place)),
    ...[...SETTING_NAMES].map((name) => path.join(cwd, name)),
  ];
  return [...new Set(paths)];
}

/** Calls `onChange` when code or settings change. Other files do not count, or a redirected report would loop. */
export function watchCheck(
  plan: CheckPlan,
  paths: readonly string[],
  onChange: () => void,
  onError: (error: unknown) => void,
): Promise<Watcher> {
  const matters = (file: string) =>
    isChecked(file) ||
    SETTING_NAMES.has(path.basename(file)) ||
    paths.includes(file) ||
    file === plan.options.configFile;
  const notify = (changed: string[]) => Promise.resolve(changed.some(matters) ? onChange() : undefined);
  return watchInput({ ...plan.options, input: plan.options.root, searchPaths: paths }, notify, onError);
}
