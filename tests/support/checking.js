// Scratch projects, and the real checkers to run on them.
import fs from "node:fs";
import path from "node:path";
import { protomerge, run, scratchFolder, succeeded, write } from "./project.js";

export { COMMAND, ENVIRONMENT, protomerge, REPOSITORY, run, TOOLS, write } from "./project.js";
export const CHECKERS = ["mypy", "pyright", "ty", "pyrefly"];

export const TRAITS = `from typing import Protocol

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int
`;

const scratchFolders = [];
afterAll(() => scratchFolders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** Lasts until the file's tests are over, so that they can share it. */
export function project(files = {}) {
  const folder = scratchFolder();
  scratchFolders.push(folder);
  return write(folder, files);
}

/** Runs `protomerge check`. `found` has one "file:line rule" per diagnostic. */
export function check(cwd, args, env) {
  const result = protomerge(cwd, ["check", "--format", "json", ...args], env);
  const diagnostics = result.stdout === "" ? [] : JSON.parse(result.stdout);
  return { ...result, diagnostics, found: diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`) };
}

/** Makes an empty virtual environment, and gives its site-packages folder. */
export function makeEnvironment(folder) {
  succeeded(run(".", "python", ["-m", "venv", "--without-pip", folder]));
  return path.join(folder, "lib", fs.readdirSync(path.join(folder, "lib"))[0], "site-packages");
}
