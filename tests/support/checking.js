// Scratch projects, and the real checkers to run on them.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const REPOSITORY = path.resolve(__dirname, "../..");
export const COMMAND = path.join(REPOSITORY, "dist/protomerge.cjs");
export const TOOLS = path.join(REPOSITORY, ".checkers/bin");
export const CHECKERS = ["mypy", "pyright", "ty", "pyrefly"];

/** The pinned checkers come first, and nothing of the caller's own Python set-up shows through. */
export const ENVIRONMENT = {
  ...process.env,
  PATH: [TOOLS, path.join(REPOSITORY, "node_modules/.bin"), process.env.PATH].join(path.delimiter),
  VIRTUAL_ENV: undefined,
  CONDA_PREFIX: undefined,
  PYTHONPATH: undefined,
  MYPYPATH: undefined,
};

export const TRAITS = `from typing import Protocol

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int
`;

const scratchFolders = [];
afterAll(() => scratchFolders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export function project(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-check-")));
  scratchFolders.push(folder);
  return write(folder, files);
}

export function run(cwd, program, args, env = {}) {
  const options = { cwd, env: { ...ENVIRONMENT, ...env }, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw error;
  return { status, stdout, stderr };
}

export const protomerge = (cwd, args, env) => run(cwd, process.execPath, [COMMAND, ...args], env);

/** Runs `protomerge check`. `found` has one "file:line rule" per diagnostic. */
export function check(cwd, args, env) {
  const result = protomerge(cwd, ["check", "--format", "json", ...args], env);
  const diagnostics = result.stdout === "" ? [] : JSON.parse(result.stdout);
  return { ...result, diagnostics, found: diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`) };
}

/** Makes an empty virtual environment, and gives its site-packages folder. */
export function makeEnvironment(folder) {
  execFileSync(path.join(TOOLS, "python"), ["-m", "venv", "--without-pip", folder]);
  return path.join(folder, "lib", fs.readdirSync(path.join(folder, "lib"))[0], "site-packages");
}
