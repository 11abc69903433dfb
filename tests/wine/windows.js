// The Python package on Windows, as far as Wine can stand in for it. `npm run test:wine` runs this.
import fs from "node:fs";
import path from "node:path";
import { findPython } from "../../scripts/find-python.mjs";
import { project } from "../support/checking.js";
import { copyWorkingTree, VERSION, WHEEL_NAME } from "../support/packaging.js";
import { REPOSITORY, run, succeeded, TOOLS, write } from "../support/project.js";
import { askPython } from "../support/python.js";

const BED = path.join(fs.realpathSync(TOOLS), "../wine");
const PROJECTS = path.join(BED, "prefix/drive_c/My Projects");
const HERE = path.join(REPOSITORY, "tests/wine");

const KEYS = "from typing import Hashable, Sized\r\nkey: Sized & Hashable = 1\r\n";
const MEAN = `from collections.abc import Iterable, Sized

def mean(values: Iterable[float] & Sized) -> float:
    return sum(values) / len(values)
`;

const cmd = (folder, lines) => run(folder, path.join(HERE, "cmd.sh"), [BED, lines]);
const printed = (folder, lines) => succeeded(cmd(folder, lines)).stdout;
const onDrive = (files) => write(fs.mkdtempSync(path.join(PROJECTS, "Größe")), files);

beforeAll(() => {
  succeeded(run(".", path.join(HERE, "set-up.sh"), [BED, findPython("3.12")]));
  fs.rmSync(PROJECTS, { recursive: true, force: true });
  // A .gitignore there would hide every project from pyrefly.
  const build = ["build", "--wheel", "--no-create-gitignore", "--out-dir", PROJECTS];
  succeeded(run(copyWorkingTree(project()), "uv", build));
  printed(PROJECTS, `python -m pip --isolated install --no-index --no-deps --force-reinstall ${WHEEL_NAME}`);
}, 1_800_000);

test("pip's launcher passes on the output and the exit status", () => {
  expect(printed(PROJECTS, "protomerge --version\npython -m protomerge --version")).toBe(`${VERSION}\n`.repeat(2));
  expect(cmd(PROJECTS, "protomerge --bogus")).toMatchObject({ status: 2, stdout: expect.stringContaining("--bogus") });
});

test("lowering gives the bytes that it gives here, and takes a glob with backslashes", () => {
  const folder = onDrive({ "src/shop/keys.py": KEYS, "src/shop/old/keys.py": KEYS });
  const lower = "protomerge src out --exclude shop\\old";
  expect(printed(folder, `${lower}\n${lower}`)).toMatch(/^Lowered 1 of 1 .*2 written.*\n.*up to date/);
  succeeded(run(folder, process.execPath, [path.join(REPOSITORY, "dist/protomerge.cjs"), "src", "here"]));
  for (const name of ["shop/keys.py", "shop/keys.py.map"])
    expect(fs.readFileSync(path.join(folder, "out", name))).toEqual(fs.readFileSync(path.join(folder, "here", name)));
});

describe("check reports the source's line", () => {
  const files = { "src/keys.py": KEYS, "src/plain/a.py": "", "data/notes.txt": "", "pyrefly.toml": "" };

  test.each(["mypy", "pyright", "ty", "pyrefly"])("with %s", (checker) => {
    const { status, stdout } = cmd(onDrive(files), `protomerge check src --checker ${checker}`);
    expect(stdout).toMatch(/Sized & Hashable[^]*--> src\/keys\.py:2:25\n[^]*1 error/);
    expect(status).toBe(1);
  });

  test("from a working folder that is spelled in another case", () => {
    const script =
      "import os, subprocess\nsubprocess.run('protomerge check SRC --checker ty', cwd=os.getcwd().lower())";
    expect(printed(onDrive({ ...files, "start.py": script }), "python start.py")).toMatch(/--> src\/keys\.py:2:25/i);
  });
});

test.each(["pyright", "ty"])("lsp serves diagnostics and a hover with %s", (checker) => {
  const folder = onDrive({ "keys.py": `${KEYS}def use(key: Sized & Hashable) -> int: return len(key)\r\n` });
  const bundle = ["--bundle", "--platform=node", "--outfile=editor.cjs"];
  succeeded(run(folder, "esbuild", [path.join(HERE, "editor.js"), ...bundle]));
  const answers = JSON.parse(printed(folder, `node editor.cjs ${checker}`));
  expect(answers).toEqual([["1"], expect.stringContaining("Sized & Hashable")]);
});

describe("run", () => {
  test("passes arguments, input and the exit status, and serves a child process that sees an edit", () => {
    const app = `${KEYS}import multiprocessing, pathlib, sys
def work():
    import stats
    print(stats.mean([1, 3]))
if __name__ == "__main__":
    print(sys.argv[1:], input(), flush=True)
    pathlib.Path("stats.py").write_text(pathlib.Path("stats.py").read_text().replace("/", "*"))
    child = multiprocessing.Process(target=work)
    child.start()
    child.join()
    sys.exit(7)
`;
    const folder = onDrive({ "app.py": app, "stats.py": MEAN, "typed.txt": "typed\n" });
    const { status, stdout } = cmd(folder, 'protomerge run APP.py "a b" <typed.txt');
    expect([status, stdout]).toEqual([7, "['a b'] typed\n8\n"]);
  });

  test("gives pytest the source's lines, and its assertion messages", () => {
    const tests = `${KEYS}from stats import mean\ndef test_empty(): mean([])\ndef test_key(): assert key == 2\n`;
    const { status, stdout } = cmd(onDrive({ "stats.py": MEAN, "test_it.py": tests }), "protomerge run -m pytest");
    expect(stdout).toMatch(/^stats\.py:4: ZeroDivisionError[^]*^E +assert 1 == 2\n\ntest_it\.py:5: AssertionError/m);
    expect(status).toBe(1);
  });
});

test("the build backend lowers a wheel", () => {
  const folder = onDrive({
    "pyproject.toml": `[build-system]
requires = ["hatchling", "protomerge"]
build-backend = "protomerge.build"
[project]
name = "stats"
version = "1"
[tool.protomerge]
build-backend = "hatchling.build"
`,
    "src/stats/__init__.py": MEAN,
  });
  printed(folder, "python -m pip --isolated wheel --no-index --no-build-isolation --wheel-dir dist .");
  const [name] = fs.readdirSync(path.join(folder, "dist"));
  expect(askPython("wheel.py", path.join(folder, "dist", name)).files["stats/__init__.py"]).toContain("Protocol");
  expect(printed(folder, `set PYTHONPATH=dist\\${name}\npython -c "import stats; print(stats.mean([2]))"`)).toBe(
    "2.0\n",
  );
});
