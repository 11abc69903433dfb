import path from "node:path";
import { CONFIG_NAME } from "../src/config/config.ts";
import { shown } from "../src/system/errors.ts";
import type { Project } from "../src/project/project.ts";
import type { BuildResult } from "../src/output/result.ts";
import { watchInput } from "../src/project/watch.ts";
import { printFailure, tell } from "./terminal.ts";

/**
 * Builds, and builds again after every change, until Ctrl-C. `open` is called anew when the configuration changes.
 * A failure at the start ends the command; a later one is printed, and the next change gets a new try.
 */
export async function keepWatching(
  open: () => Project,
  report: (result: BuildResult, project: Project) => void | Promise<void>,
): Promise<number> {
  const interrupted = new Promise<"stop">((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => resolve("stop"));
  });

  /** Resolves with the project that takes this one's place. */
  async function serve(project: Project, isFirst: boolean): Promise<Project | "stop"> {
    const isConfig = (file: string) => file === project.options.configFile || path.basename(file) === CONFIG_NAME;
    let replace: (next: Project) => void;
    const replaced = new Promise<Project>((resolve) => (replace = resolve));
    let isConfigStale = false;
    let work: Promise<void> = Promise.resolve();

    async function refresh(paths: string[]): Promise<void> {
      await work;
      isConfigStale ||= paths.some(isConfig);
      if (isConfigStale) replace(open());
      else await report(project.update(paths), project);
    }

    // Watching starts before the first build, so that no edit falls between the two.
    const onChange = (paths: string[]) => (work = refresh(paths).catch(printFailure));
    const watcher = await watchInput(project.options, onChange, printFailure);
    try {
      const first = (async () => report(project.build(), project))();
      work = first.catch(isFirst ? () => {} : printFailure);
      if ((await Promise.race([isFirst ? first : work, interrupted])) === "stop") return "stop";
      tell(`Watching ${shown(project.options.input)} for changes; Ctrl-C stops`);
      return await Promise.race([replaced, interrupted]);
    } finally {
      await watcher.close();
    }
  }

  let next = await serve(open(), true);
  while (next !== "stop") next = await serve(next, false);
  return 0;
}
