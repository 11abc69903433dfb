// Runs the built command, and other programs, on files in a temporary folder.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const REPOSITORY = path.resolve(import.meta.dirname, "..");
export const COMMAND = path.join(REPOSITORY, "dist/protomerge.cjs");
export const TOOLS = path.join(REPOSITORY, ".checkers/bin");
export const MANIFEST = ".protomerge-manifest.json";
export const BACKUP = ".protomerge-manifest.bak";

export const PROTOCOLS = `from typing import Protocol

class Reads(Protocol):
    def read(self) -> bytes: ...

class Seeks(Protocol):
    def seek(self, to: int) -> int: ...
`;
export const USE = "def load(stream: Reads & Seeks) -> None: ...\n";
/** A module that lowering changes. */
export const MODULE = `${PROTOCOLS}\n${USE}`;
/** A module whose second line has an `unresolved-operand` error. */
export const FAULTY = "from typing import Sized\ndef load(stream: Sized & Nowhere) -> None: ...\n";

const cleanups = [];
afterEach(async () => {
  while (cleanups.length > 0) await cleanups.pop()();
});

/** The pinned checkers come first, and nothing of the caller's own set-up shows through. */
export const ENVIRONMENT = {
  ...process.env,
  PATH: [TOOLS, path.join(REPOSITORY, "node_modules/.bin"), process.env.PATH].join(path.delimiter),
  VIRTUAL_ENV: undefined,
  CONDA_PREFIX: undefined,
  CONDA_DEFAULT_ENV: undefined,
  GITHUB_WORKSPACE: undefined,
  PROTOMERGE_PYTHON: undefined,
  PYTHONPATH: undefined,
  MYPYPATH: undefined,
  NO_COLOR: undefined,
};

export const scratchFolder = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-test-")));

/** A value is text, bytes, or `{ link }` for a symbolic link. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content.link === "string") fs.symlinkSync(content.link, file);
    else fs.writeFileSync(file, content, { mode: content.slice(0, 2).toString() === "#!" ? 0o777 : 0o666 });
  }
  return folder;
}

export function run(cwd, program, args, env = {}, more = {}) {
  const options = { cwd, env: { ...ENVIRONMENT, ...env }, encoding: "utf8", maxBuffer: Infinity, ...more };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw error;
  return { status, stdout, stderr };
}

export const protomerge = (cwd, args, env) => run(cwd, process.execPath, [COMMAND, ...args], env);

/** Retries an assertion until it holds. The deadline is there only to turn a hang into a failure. */
export async function eventually(assertion) {
  for (const deadline = Date.now() + 30_000; ; await sleep(20)) {
    try {
      return assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function succeeded(result) {
  if (result.status !== 0) throw new Error(`exit status ${result.status}\n${result.stdout}${result.stderr}`);
  return result;
}

export class Workspace {
  root = scratchFolder();

  constructor(files = {}) {
    cleanups.push(() => fs.rmSync(this.root, { recursive: true, force: true }));
    this.write(files);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    write(this.root, files);
  }

  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  exists(name) {
    return fs.existsSync(this.path(name));
  }

  remove(name) {
    fs.rmSync(this.path(name), { recursive: true });
  }

  /** Everything below a folder, byte for byte, with links not followed. */
  tree(folder = ".", prefix = "") {
    const entries = fs.readdirSync(this.path(folder), { withFileTypes: true }).flatMap((entry) => {
      const [name, key] = [path.join(folder, entry.name), prefix + entry.name];
      if (entry.isSymbolicLink()) return [[key, { link: fs.readlinkSync(this.path(name)) }]];
      if (entry.isFile()) return [[key, this.read(name, "latin1")]];
      const inner = Object.entries(this.tree(name, `${key}/`));
      return inner.length > 0 ? inner : [[`${key}/`, "an empty folder"]];
    });
    return Object.fromEntries(entries);
  }

  /** The names in `tree`, without the manifest and its backup. */
  names(folder) {
    return Object.keys(this.tree(folder))
      .filter((name) => name !== MANIFEST && name !== BACKUP)
      .sort();
  }

  exec(program, args, { env, cwd = ".", ...rest } = {}) {
    return run(this.path(cwd), program, args, env, rest);
  }

  run(args = ["in", "out"], options = {}) {
    return this.exec(process.execPath, [COMMAND, ...args], options);
  }

  /** Like `run`, for a run that has to succeed. */
  lower(args, options) {
    return succeeded(this.run(args, options));
  }

  diagnostics(args = ["in", "out"], options = {}) {
    return JSON.parse(this.run([...args, "--format", "json"], options).stdout);
  }

  /** Asserts exit 2 with one line that matches, and that nothing on disk changed. */
  expectRefusal(args, message) {
    const before = this.tree();
    const { status, stdout, stderr } = this.run(args);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^protomerge: .*\n$/);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(this.tree()).toEqual(before);
  }

  start(args) {
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd: this.root, env: ENVIRONMENT });
    const running = { child, printed: "", exited: new Promise((resolve) => child.on("close", resolve)) };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (running.printed += data));
    cleanups.push(() => (child.kill("SIGKILL"), running.exited));
    return running;
  }
}
