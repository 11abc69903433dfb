import fs from "node:fs";
import path from "node:path";
import { CONFIG_NAME } from "../config/config.ts";
import { MANIFEST_NAME } from "../output/manifest.ts";
import type { ProjectOptions } from "../config/options.ts";
import { contains } from "../system/paths.ts";
import { FOLDER_MARKS, isSkippedName } from "./walk.ts";

/** How long the input must be quiet before a change is passed on; editors save in several steps. */
export const DEBOUNCE_MS = 30;

export interface Watcher {
  /** Stops watching. A callback that is under way still finishes, and may itself call this. */
  close(): Promise<void>;
}

/**
 * Watches the input, the search paths and the configuration file, and resolves once it does.
 * `onChange` gets absolute paths, and is not called again before it has finished.
 */
export async function watchInput(
  options: ProjectOptions,
  onChange: (changedPaths: string[]) => Promise<void>,
  onError: (error: unknown) => void,
): Promise<Watcher> {
  const { watch } = await import("chokidar");
  const { input, root, output, searchPaths, configFile } = options;
  const roots = [root, ...searchPaths];
  // A report that is redirected into the input would set off run after run.
  const logs = [fs.fstatSync(1), fs.fstatSync(2)].filter((stats) => stats.isFile());
  const pending = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let state: "idle" | "busy" | "closed" = "idle";

  function isIgnored(given: string, stats?: fs.Stats): boolean {
    const file = path.resolve(given);
    if (roots.includes(file) || file === configFile) return false;
    if (isSkippedName(path.basename(file)) || (output !== undefined && contains(output, file))) return true;
    if (stats?.isDirectory())
      return [...FOLDER_MARKS, MANIFEST_NAME].some((mark) => fs.existsSync(path.join(file, mark)));
    if (logs.some((log) => log.ino === stats?.ino && log.dev === stats.dev)) return true;
    // Beside a single input file, only the modules that it may import matter.
    return input !== root && stats?.isFile() === true && file !== input && !/\.(pyi?|toml)$/.test(file);
  }

  async function flush(): Promise<void> {
    if (state !== "idle" || pending.size === 0) return;
    state = "busy";
    const paths = [...pending];
    pending.clear();
    await onChange(paths).catch(onError);
    if (state === "busy") state = "idle";
    schedule();
  }

  function schedule(): void {
    clearTimeout(timer);
    if (state === "idle" && pending.size > 0) timer = setTimeout(() => void flush(), DEBOUNCE_MS);
  }

  const watched = [...roots, configFile ?? path.resolve(CONFIG_NAME)];
  const watcher = watch(watched, { ignored: isIgnored, ignoreInitial: true, atomic: false });
  watcher.on("error", onError).on("all", (_event, file) => {
    pending.add(path.resolve(file));
    schedule();
  });
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return {
    close() {
      state = "closed";
      clearTimeout(timer);
      return watcher.close();
    },
  };
}
