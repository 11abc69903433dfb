import path from "node:path";
import { FileChangeType } from "vscode-languageserver-protocol";
import { CHECKERS } from "../checkers/adapters/index.ts";
import type { CheckPlan } from "../checkers/check.ts";
import type { CheckScope } from "../checkers/scope/scope.ts";
import { watchedPaths } from "../checkers/watch.ts";
import { contains, readTextIfPresent, statOf } from "../system/paths.ts";
import { isSkippedName } from "../project/walk.ts";
import { watchInput, type Watcher } from "../project/watch.ts";

export interface DiskChange {
  file: string;
  type: FileChangeType;
}

const SETTINGS_NAMES = new Set(CHECKERS.flatMap(({ configNames }) => configNames));

/** Whether a file may change what is lowered or which checker runs. */
function isSettingsFile(file: string, { options, request, choices }: CheckPlan): boolean {
  const isRead = file === options.configFile || choices.some(({ configFiles }) => configFiles.includes(file));
  return isRead || (SETTINGS_NAMES.has(path.basename(file)) && contains(path.dirname(file), request.cwd));
}

/** Whether a file is in a cache or in protomerge's output, so that a change to it does not matter. A `.venv` does. */
export function isByproduct(file: string, { options: { output }, request: { cwd } }: CheckPlan): boolean {
  const steps = path.relative(cwd, file).split(path.sep);
  return (
    (output !== undefined && contains(output, file)) || steps.some((name) => name !== ".venv" && isSkippedName(name))
  );
}

/** Watches what `check --watch` would. Not every editor reports changes on disk. */
export class DiskWatcher {
  private watcher: Promise<Watcher | void> | undefined;
  private watched = "";
  private readonly settings = new Map<string, string | null>();
  /** The paths that the server knows to exist: the project's files at the start, and what was reported since. */
  private existing: Set<string> | undefined;

  constructor(
    private readonly onChange: (files: string[]) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Whether this is a settings file with a new text. The editor and the watcher may both report one change. */
  hasNewSettings(file: string, plan: CheckPlan): boolean {
    if (!isSettingsFile(file, plan)) return false;
    const text = readTextIfPresent(file) ?? null;
    const isNew = this.settings.get(file) !== text;
    this.settings.set(file, text);
    return isNew;
  }

  /** Says what happened at a path. ty looks into a new folder only if it is told that the folder was created. */
  changeAt(file: string): DiskChange {
    const wasThere = this.existing?.delete(file);
    if (!statOf(file)) return { file, type: FileChangeType.Deleted };
    this.existing?.add(file);
    return { file, type: wasThere ? FileChangeType.Changed : FileChangeType.Created };
  }

  watch(plan: CheckPlan, scope: CheckScope): void {
    this.existing ??= new Set(scope.files);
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
