// Operands are found wherever the checker finds their packages.
import fs from "node:fs";
import path from "node:path";
import {
  check,
  CHECKERS,
  COMMAND,
  ENVIRONMENT,
  makeEnvironment,
  project,
  protomerge,
  run,
} from "./support/checking.js";
import { TOOLS, TRAITS, write } from "./support/checking.js";

const APP = {
  "pyrefly.toml": "",
  "app/m.py": "from ext import Aged, Named\ndef f(x: Named & Aged) -> int:\n    return x.name\n",
};
const packageIn = (folder) => ({ [`${folder}/ext/__init__.py`]: TRAITS, [`${folder}/ext/py.typed`]: "" });
const first = (folder) => ({ PATH: folder + path.delimiter + ENVIRONMENT.PATH });

/** Only a checker that sees both operands finds this error, and no other. */
function expectSeen({ diagnostics, stderr }) {
  expect({ stderr, diagnostics }).toMatchObject({ diagnostics: [{ file: "app/m.py", line: 3 }] });
  expect(diagnostics[0].rule).toMatch(/return/i);
}

let environment, python;
beforeAll(() => {
  environment = project();
  write(makeEnvironment(environment), packageIn("."));
  python = path.join(environment, "bin/python");
});

/** A folder of scripts that pass on to programs, as pyenv's do. Each start is recorded. */
function shims(programs) {
  const folder = project();
  for (const [name, command] of Object.entries(programs))
    write(folder, { [name]: `#!/bin/sh\necho ${name} >> "${folder}/started"\nexec ${command} "$@"\n` });
  return folder;
}

test.each(["pyright", "ty", "pyrefly"])("%s: the interpreter on PATH", (checker) => {
  expectSeen(check(project(APP), ["app", "--checker", checker], first(path.dirname(python))));
});

test("mypy: the interpreter that it runs on, behind a link", () => {
  const home = project();
  const site = makeEnvironment(home);
  const tools = run(".", "python", ["-c", "import site; print(site.getsitepackages()[0])"]).stdout;
  write(site, { ...packageIn("."), "tools.pth": tools });
  write(home, { "bin/mypy": `#!${home}/bin/python\nfrom mypy.__main__ import console_entry\nconsole_entry()\n` });
  const links = project({ mypy: { link: path.join(home, "bin/mypy") } });
  expectSeen(check(project(APP), ["app", "--checker", "mypy"], first(links)));
});

describe("a shim", () => {
  test("is asked for its paths, on PATH or named", () => {
    const folder = shims({ python3: python });
    expectSeen(check(project(APP), ["app", "--checker", "pyright"], first(folder)));
    expect(protomerge(project(APP), ["app", "out"], first(folder)).status).toBe(0);
    expect(protomerge(project(APP), ["app", "out", "--python", path.join(folder, "python3")]).status).toBe(0);
  });

  test("is not started for operands from the project and the standard library", () => {
    const folder = shims({ python3: python });
    const source = "from typing import Sized\nfrom app.traits import Named\nx: Named & Sized\n";
    const cwd = project({ "app/__init__.py": "", "app/traits.py": TRAITS, "app/m.py": source });
    expect(check(cwd, ["app", "--checker", "mypy"], first(folder)).status).toBe(0);
    expect(protomerge(cwd, ["app", "out"], first(folder)).status).toBe(0);
    expect(fs.readdirSync(folder)).toEqual(["python3"]);
  });

  test("that fails leaves the operand unresolved", () => {
    const { status, stdout } = protomerge(project(APP), ["app", "out"], first(shims({ python3: "false" })));
    expect([status, stdout]).toEqual([1, expect.stringContaining("unresolved-operand")]);
  });
});

describe("a pyenv shim", () => {
  /** Only 3.12.10 has the package, and the shim itself would fail. */
  function pyenv() {
    const root = project();
    const versions = ["3.11.1", "3.12.9", "3.12.10"].map((name) => [
      `versions/${name}/bin/python3`,
      "#!/bin/sh\nexit 1\n",
    ]);
    write(root, {
      ...Object.fromEntries(versions),
      ...packageIn("versions/3.12.10/lib/python3.12/site-packages"),
      "shims/python3": `#!/bin/sh\nexport PYENV_ROOT="${root}"\necho > "${root}/started"\nexit 1\n`,
      version: "3.11.1\n",
    });
    return root;
  }

  test.each([
    ["the global version", {}, "", 1],
    ["a version file", { ".python-version": "3.12.10\n" }, "", 0],
    ["the latest release of a minor version", { ".python-version": "3.12\n" }, "", 0],
    ["the variable before the file", { ".python-version": "3.12\n" }, "3.12.9", 1],
  ])("is read from disk: %s", (_, files, PYENV_VERSION, status) => {
    const root = pyenv();
    const env = { ...first(path.join(root, "shims")), HOME: root, PYENV_VERSION, PYENV_DIR: "" };
    expect(protomerge(project({ ...APP, ...files }), ["app", "out"], env).status).toBe(status);
    expect(fs.readdirSync(root)).not.toContain("started");
  });

  test("is started for a version that pyenv does not hold", () => {
    const root = pyenv();
    protomerge(project(APP), ["app", "out"], { ...first(path.join(root, "shims")), PYENV_VERSION: "system" });
    expect(fs.readdirSync(root)).toContain("started");
  });
});

test("an active conda environment is read from its layout, unless it is the base", () => {
  const CONDA_PREFIX = project({ "conda-meta/history": "", ...packageIn("lib/python3.13/site-packages") });
  const lower = (name) => protomerge(project(APP), ["app", "out"], { CONDA_PREFIX, CONDA_DEFAULT_ENV: name }).status;
  expect([lower("work"), lower("base")]).toEqual([0, 1]);
});

test("the environment that protomerge is installed in gives way to one on PATH", () => {
  const lower = (PATH) => protomerge(project(APP), ["app", "out"], { PROTOMERGE_PYTHON: python, PATH }).status;
  expect([lower(shims({ python3: "false" })), lower(TOOLS)]).toEqual([0, 1]);
});

test.each([
  ["mypy", "--python-executable"],
  ["pyright", "--pythonpath"],
  ["ty", "--python"],
  ["pyrefly", "--python-interpreter-path"],
])("%s: an interpreter named after the dashes", (checker, option) => {
  expectSeen(check(project(APP), ["app", "--checker", checker, "--", option, python]));
});

// ty itself does not see these.
test.each(["mypy", "pyright", "pyrefly"])("%s: a package that `uv run --with` lays over the project's", (checker) => {
  const wheel = project({
    ...packageIn("."),
    "ext-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: ext\nVersion: 1\n",
    "ext-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "ext-1.dist-info/RECORD": "",
  });
  run(wheel, "python", ["-m", "zipfile", "-c", "ext-1-py3-none-any.whl", "ext", "ext-1.dist-info"]);
  const cwd = project({
    ...APP,
    "pyproject.toml": '[project]\nname = "app"\nversion = "1"\nrequires-python = ">=3.9"\n',
  });
  const uv = [
    "run",
    "--offline",
    "--no-index",
    "--python",
    python,
    "--with",
    path.join(wheel, "ext-1-py3-none-any.whl"),
  ];
  const command = [process.execPath, COMMAND, "check", "app", "--format", "json", "--checker", checker];
  const { stdout, stderr } = run(cwd, "uv", [...uv, ...command], { UV_CACHE_DIR: project() });
  expectSeen({ diagnostics: JSON.parse(stdout || "[]"), stderr });
});

test.each([
  ...CHECKERS.map((checker) => [checker, "PYTHONPATH", { env: { PYTHONPATH: "../lib" } }]),
  ["mypy", "MYPYPATH", { env: { MYPYPATH: "../lib" } }],
  ["mypy", "mypy_path", { files: { "mypy.ini": "[mypy]\nmypy_path = other:$MYPY_CONFIG_FILE_DIR/../lib\n" } }],
  ["pyright", "extraPaths", { files: { "pyrightconfig.json": '{ "extraPaths": ["../lib"] }' } }],
  [
    "pyright",
    "an execution environment",
    { files: { "pyrightconfig.json": '{ "executionEnvironments": [{ "root": "app", "extraPaths": ["../lib"] }] }' } },
  ],
  [
    "pyright",
    "typings",
    { files: { "typings/ext/__init__.pyi": TRAITS, "pyrightconfig.json": '{ "reportMissingModuleSource": false }' } },
  ],
  ["ty", "extra-paths", { files: { "ty.toml": '[environment]\nextra-paths = ["../lib"]\n' } }],
  ["ty", "--extra-search-path", { args: ["--extra-search-path", "../lib"] }],
  ["pyrefly", "search-path", { files: { "pyrefly.toml": 'search-path = ["../lib"]\n' } }],
])("%s: %s", (checker, _, { files, env, args = [] }) => {
  // The library has an intersection of its own, which the checker has to see lowered.
  const library = { ...packageIn("lib"), "lib/ext/__init__.py": `${TRAITS}Person = Named & Aged\n` };
  const source = APP["app/m.py"].replace(
    "Aged, Named",
    files?.["typings/ext/__init__.pyi"] ? "$&" : "Named, Person as Aged",
  );
  const cwd = write(path.join(project(library), "project"), { ...APP, "app/m.py": source, ...files });
  expectSeen(check(cwd, ["app", "--checker", checker, "--", ...args], env));
});
