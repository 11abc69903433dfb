import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

function pyenvInterpreters(version) {
  const versions = path.join(process.env.PYENV_ROOT ?? path.join(os.homedir(), ".pyenv"), "versions");
  const installed = fs.existsSync(versions) ? fs.readdirSync(versions) : [];
  return installed
    .filter((name) => name.startsWith(`${version}.`))
    .map((name) => path.join(versions, name, "bin/python"));
}

/** The interpreter for a version such as "3.13", from pyenv or PATH. */
export function findPython(version) {
  const probe = "import sys; print('%d.%d' % sys.version_info[:2]); print(sys.executable)";
  for (const candidate of [...pyenvInterpreters(version), `python${version}`, "python3"]) {
    const { stdout } = spawnSync(candidate, ["-c", probe], { encoding: "utf8" });
    const [found, executable] = (stdout ?? "").split(/\r?\n/);
    if (found === version) return executable;
  }
  throw new Error(`Python ${version} is needed: put python${version} on PATH, or run "pyenv install ${version}"`);
}
