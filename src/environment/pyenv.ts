// A pyenv shim takes longer to start than a whole run with the cache, so its choice is read from disk where it is plain.
import path from "node:path";
import { ancestors, listFolder, readTextIfPresent, statOf } from "../system/paths.ts";
import { findProgram } from "../system/programs.ts";

const MAX_SHIM_BYTES = 4096;

/** The interpreter that a shim would start in a folder. Undefined for any other program, and when in doubt. */
export function behindPyenvShim(program: string, cwd: string): string | undefined {
  const mayBeShim =
    path.basename(path.dirname(program)) === "shims" && (statOf(program)?.size ?? Infinity) < MAX_SHIM_BYTES;
  const root = mayBeShim ? /^export PYENV_ROOT="(.+)"$/m.exec(readTextIfPresent(program) ?? "")?.[1] : undefined;
  if (root === undefined || process.env.PYENV_DIR) return undefined;
  const files = [...ancestors(cwd).map((folder) => path.join(folder, ".python-version")), path.join(root, "version")];
  const choice = process.env.PYENV_VERSION || readTextIfPresent(files.find((file) => statOf(file)?.isFile()) ?? "");
  const wanted = /^[\w.-]+(?=[\s:]|$)/.exec(choice ?? "")?.[0];
  const installed = listFolder(path.join(root, "versions")).map(({ name }) => name);
  // `3.12` stands for its latest release.
  const releases = installed.filter((name) => /^[\d.]+$/.test(name) && name.startsWith(`${wanted}.`));
  const version =
    installed.find((name) => name === wanted) ??
    releases.sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0];
  return version && findProgram(path.basename(program), [path.join(root, "versions", version, "bin")]);
}
