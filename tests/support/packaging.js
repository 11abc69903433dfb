// Copies of this repository, its wheel, and a machine without Node.js to install them on.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { project } from "./checking.js";
import { REPOSITORY, run, succeeded, TOOLS } from "./project.js";

export const { version: VERSION } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
export const WHEEL_NAME = `protomerge-${VERSION}-py3-none-any.whl`;

const PINS = "tests/build-requirements.txt";
const HOUR = 3_600_000;
const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];

export const git = (folder, ...args) => succeeded(run(folder, "git", [...IDENTITY, ...args])).stdout;

export function commitAll(folder) {
  git(folder, "init");
  git(folder, "add", ".");
  git(folder, "commit", "--message", "Snapshot");
  return folder;
}

function workingTreeFiles() {
  const listed = git(REPOSITORY, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  return listed.filter((name) => name && fs.existsSync(path.join(REPOSITORY, name))).sort();
}

/** What a fresh clone would hold if everything were committed. Building it leaves this checkout's dist/ alone. */
export function copyWorkingTree(folder) {
  for (const name of workingTreeFiles()) fs.cpSync(path.join(REPOSITORY, name), path.join(folder, name));
  return folder;
}

/**
 * A folder with protomerge's wheel, built from its sdist without Node.js, and the pinned build tools. Test files share
 * it until a source changes.
 */
export function wheelhouse() {
  const hash = createHash("sha256");
  for (const name of workingTreeFiles().filter((name) => name === PINS || !/^(tests\/|docs\/[^/]+$)/.test(name)))
    hash.update(name).update(fs.readFileSync(path.join(REPOSITORY, name)));
  const store = path.join(TOOLS, "../wheelhouses");
  const folder = path.join(store, hash.digest("hex").slice(0, 16));
  if (fs.existsSync(folder)) return folder;

  fs.mkdirSync(store, { recursive: true });
  // A newer one may be in use by another run.
  for (const other of fs.readdirSync(store).map((name) => path.join(store, name)))
    if (fs.statSync(other, { throwIfNoEntry: false })?.mtimeMs < Date.now() - HOUR)
      fs.rmSync(other, { recursive: true, force: true });
  const partial = fs.mkdtempSync(`${folder}-`);
  succeeded(run(REPOSITORY, "pip", ["download", "--only-binary=:all:", "--requirement", PINS, "--dest", partial]));
  succeeded(withoutNode(copyWorkingTree(project()), `uv build --out-dir "${partial}"`));
  try {
    fs.renameSync(partial, folder);
  } catch (error) {
    // Another test file may have finished first.
    if (!fs.existsSync(folder)) throw error;
  }
  return folder;
}

let machine;

/** The variables of a machine that has Python, git, uv and a few shell tools on PATH, and caches of its own. */
export function machineWithoutNode() {
  if (machine) return machine;
  const programs = ["sh", "env", "git", "uv", "pre-commit", "touch", "mkdir", "basename", "dirname", "sed", "uname"];
  const locate = (name) => succeeded(run(".", "sh", ["-c", `command -v ${name}`])).stdout.trim();
  const home = project(Object.fromEntries(programs.map((name) => [`bin/${name}`, { link: locate(name) }])));
  fs.symlinkSync(fs.realpathSync(path.join(TOOLS, "python")), path.join(home, "bin/python3"));
  return (machine = {
    PATH: path.join(home, "bin"),
    PRE_COMMIT_HOME: path.join(home, "pre-commit"),
    UV_CACHE_DIR: path.join(home, "uv-cache"),
    UV_TOOL_DIR: path.join(home, "uv-tools"),
    UV_TOOL_BIN_DIR: path.join(home, "uv-bin"),
    // A version and not a path, which `uv pip install` would take as the place to install into.
    UV_PYTHON: "3.13",
    UV_PYTHON_DOWNLOADS: "never",
  });
}

/** Runs a shell script on that machine. */
export const withoutNode = (cwd, script, env = {}) =>
  run(cwd, "/bin/sh", ["-ec", script], { ...machineWithoutNode(), ...env });

/** The code blocks below a heading of a page in docs/. */
export function codeBlocks(page, heading) {
  const sections = fs.readFileSync(path.join(REPOSITORY, "docs", page), "utf8").split(/^#+ /m);
  const section = sections.find((part) => part.startsWith(heading));
  return [...section.matchAll(/^```\w*\n([^]*?)^```/gm)].map(([, code]) => code);
}
