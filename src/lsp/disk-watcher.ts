import path from "node:path";
import { CHECKERS } from "../checkers/adapters/index.ts";
import type { CheckPlan } from "../checkers/check.ts";
import type { Scope } from "../checkers/scope.ts";
import { watchedPaths } from "../checkers/watch.ts";
import { contains } from "../project/paths.ts";
import { watchInput, type Watcher } from "../project/watch.ts";

const SETTINGS_NAMES = new Set(CHECKERS.flatMap(({ configNames }) => configNames));

/** Whether a file may change what is lowered or which checker runs. */
export function isSettingsFile(file: string, { options, request, choices }: CheckPlan): boolean {
  const isRead = file === options.configFile || choices.some(({ configFiles }) => configFiles.includes(file));
  return isRead || (SETTINGS_NAMES.has(path.basename(file)) && contains(path.dirname(file), request.cwd));
}

/** Watches what `check --watch` would. Not every editor reports changes on disk. */
export class DiskWatcher {
  private watcher: Promise<Watcher | void> | undefined;
  private watched = "";

  constructor(
    private readonly onChange: (files: string[]) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  watch(plan: CheckPlan, scope: Scope): void {
    const paths = watchedPaths(plan, scope);
    const searchPaths = paths.filter((inner) => !paths.some((outer) => outer !== inner && contains(outer, inner)));
    if (searchPaths.join("\0") === this.watched) return;
    this.watched = searchPaths.join("\0");
    const earlier = this.watcher;
    const options = { ...plan.options, input: plan.options.root, searchPaths };
    this.watcher = watchInput(options, (files) => Promise.resolve(this.onChange(files)), this.onError).catch(
      this.onError,
    );
    void this.watcher.then(async () => (await earlier)?.close());
  }
}
