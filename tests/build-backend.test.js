// Builds libraries with `protomerge.build` in isolated environments. No index is asked: all comes from a wheelhouse.
import fs from "node:fs";
import path from "node:path";
import { project, protomerge, run, TRAITS, write } from "./support/checking.js";
import { codeBlocks, commitAll, git, wheelhouse, withoutNode } from "./support/packaging.js";
import { succeeded } from "./support/project.js";
import { askPython, PYTHON } from "./support/python.js";

const DESCRIBE = "def describe(who: Named & Aged) -> str:\n    return who.name\n";
const SHAPES = `${TRAITS}\n${DESCRIBE}`;
const WITH_THIRD_PARTY = `${TRAITS}from traits import Weighed\n\nParcel = Named & Weighed\n\n${DESCRIBE}`;
const CONFLICT = `${TRAITS}\nclass Coded(Protocol):\n    name: int\n\ndef describe(who: Named & Coded) -> None: ...\n`;
const SHELL_SCRIPT = "#!/bin/sh\nNamed & Aged\n";
const METADATA = '[project]\nname = "shapes"\nversion = "1"\ndescription = "Shapes"\n';
const DEPENDING = `${METADATA}dependencies = ["traits"]\n`;

const BACKENDS = {
  hatchling: "hatchling.build",
  setuptools: "setuptools.build_meta",
  flit_core: "flit_core.buildapi",
  "poetry-core": "poetry.core.masonry.api",
  uv_build: "uv_build",
};

const buildSystem = (tool, settings = "", requires = []) => `[build-system]
requires = ${JSON.stringify([tool, "protomerge", ...requires])}
build-backend = "protomerge.build"

[tool.protomerge]
build-backend = "${BACKENDS[tool]}"
${settings}
`;

const library = (pyproject, source = SHAPES, files = {}) =>
  project({ "pyproject.toml": pyproject, "src/shapes/__init__.py": source, "src/shapes/py.typed": "", ...files });

let folders;
const shell = (folder, script) =>
  withoutNode(folder, script, {
    PIP_NO_INDEX: "1",
    PIP_FIND_LINKS: folders.join(" "),
    UV_FIND_LINKS: folders.join(","),
    SOURCE_DATE_EPOCH: "1700000000",
  });
const build = (folder) => shell(folder, "uv build --no-index --wheel");
const wheelsIn = (folder) => fs.readdirSync(folder).filter((name) => name.endsWith(".whl"));
const wheelIn = (folder, output = "dist") => path.join(folder, output, wheelsIn(path.join(folder, output))[0]);

beforeAll(() => {
  folders = [wheelhouse()];
  const traits = project({
    "pyproject.toml": '[build-system]\nrequires = ["hatchling"]\nbuild-backend = "hatchling.build"\n',
    "traits/__init__.py": "from typing import Protocol\n\nclass Weighed(Protocol):\n    weight: float\n",
    "traits/py.typed": "",
  });
  fs.appendFileSync(path.join(traits, "pyproject.toml"), '[project]\nname = "traits"\nversion = "1"\n');
  succeeded(build(traits));
  folders.push(path.join(traits, "dist"));
});

/** Asserts that the wheel has a right RECORD and no trace of protomerge, and gives what it holds. */
function readWheel(wheel) {
  const { files, modes, rows } = askPython("wheel.py", wheel);
  const distInfo = (name) => Object.entries(files).find(([file]) => file.endsWith(`.dist-info/${name}`))[1];
  expect(distInfo("RECORD").trim().split(/\r?\n/).sort()).toEqual(rows.sort());
  expect(distInfo("METADATA")).not.toMatch(/protomerge(?!-test-)/);
  expect(Object.keys(files).filter((name) => /protomerge|\.map$/.test(name))).toEqual([]);
  return { files, modes };
}

/** Installs the wheel and its dependencies alone, and calls it. Unlowered source would raise TypeError on import. */
function expectWorkingWheel(wheel, extras = "") {
  readWheel(wheel);
  const client = project({
    "main.py": 'import shapes, types\nprint(shapes.describe(types.SimpleNamespace(name="a")))',
  });
  const script = `uv venv; uv pip install --no-index "${wheel}${extras}"; .venv/bin/python main.py`;
  expect(succeeded(shell(client, script)).stdout).toBe("a\n");
  return client;
}

/** Asserts that plain mypy refuses a wrong call to the package in the folder's `.venv`. */
function expectCheckedCall(client) {
  write(client, { "client.py": "import shapes\nshapes.describe(1)\n" });
  expect(run(client, "mypy", ["--python-executable", ".venv/bin/python", "client.py"]).stdout).toMatch(
    /^client\.py:2: error: .*\[arg-type\]\nFound 1 error/,
  );
}

describe.each(Object.keys(BACKENDS))("around %s", (tool) => {
  test("the source and its sdist give one lowered wheel, with a third-party operand", () => {
    const folder = library(buildSystem(tool) + DEPENDING, WITH_THIRD_PARTY);
    succeeded(shell(folder, "uv build --no-index --out-dir through-sdist"));
    succeeded(build(folder));
    expect(fs.readFileSync(wheelIn(folder)).equals(fs.readFileSync(wheelIn(folder, "through-sdist")))).toBe(true);
    expectWorkingWheel(wheelIn(folder));
    expect(fs.readFileSync(path.join(folder, "src/shapes/__init__.py"), "utf8")).toBe(WITH_THIRD_PARTY);
  });

  test("an editable install points at the source", () => {
    const folder = library(buildSystem(tool) + METADATA, `from __future__ import annotations\n${SHAPES}`);
    const script = `uv venv; uv pip install --no-index --editable .
      .venv/bin/python -I -c "import shapes; print(shapes.__file__)"`;
    expect(succeeded(shell(folder, script)).stdout).toBe(`${folder}/src/shapes/__init__.py\n`);
  });
});

describe("frontends", () => {
  test.each([
    ["pip wheel", `${PYTHON} -m pip wheel --no-deps --wheel-dir dist .`],
    ["python -m build", `${PYTHON} -m build`],
  ])("%s, with the settings of the docs", (_, command) => {
    const settings = codeBlocks("publishing.md", "Publishing")[0].replace(/ @ file:[^"]+/, "");
    const folder = library(settings + DEPENDING, WITH_THIRD_PARTY);
    succeeded(shell(folder, command));
    expectWorkingWheel(wheelIn(folder));
  });

  test("an optional hook exists only where the wrapped backend has it, and config settings reach that", () => {
    const folder = project({
      "pyproject.toml": `[tool.protomerge]\nbuild-backend = "minimal:outer.hooks"\n${METADATA}dynamic = ["dependencies"]`,
      "minimal.py": `class outer:
    class hooks:
        build_wheel = None
        def get_requires_for_build_wheel(settings): return [settings["wanted"]]
`,
      "ask.py": `import protomerge.build as backend
print(hasattr(backend, "build_editable"), backend.get_requires_for_build_wheel({"wanted": "cython"}))
`,
    });
    const script = "uv venv; uv pip install --no-index protomerge; .venv/bin/python ask.py";
    expect(succeeded(shell(folder, script))).toMatchObject({
      stdout: "False ['cython']\n",
      stderr: expect.stringContaining("cannot tell the project's dependencies"),
    });
  });
});

describe("the wheel", () => {
  test("is what --library --target run gives, and its users' checker knows the intersection", () => {
    // The alias shows `--library`, and the call would get a hint under `--target check`.
    const source = `${SHAPES}
from typing import TypeVar
T = TypeVar("T")
Person = Named & Aged

def aged(value: T) -> T & Aged:
    raise NotImplementedError

def age_of(name: Named) -> int:
    return aged(name).age
`;
    const folder = library(buildSystem("hatchling", 'target = "check"\nlibrary = false') + METADATA, source);
    expect(succeeded(build(folder)).stderr).toMatch(/warning\[approximated\].*\n *--> src\/shapes\/__init__\.py:/);
    const flags = ["--library", "--target", "run"];
    succeeded(protomerge(folder, ["src", "out", ...flags]));
    const lowered = fs.readFileSync(path.join(folder, "out/shapes/__init__.py"), "utf8");
    expect(readWheel(wheelIn(folder)).files["shapes/__init__.py"]).toBe(lowered);
    expect(lowered).toMatch(/^class Person\([^]*^ {4}return aged\(name\)\.age$/m);
    expectCheckedCall(expectWorkingWheel(wheelIn(folder)));
  });

  test("of a stub-only package is lowered", () => {
    const metadata =
      '[project]\nname = "shapes-stubs"\nversion = "1"\n[tool.hatch.build]\npackages = ["shapes-stubs"]\n';
    const folder = project({
      "pyproject.toml": buildSystem("hatchling") + metadata,
      "shapes-stubs/traits.pyi": TRAITS,
      "shapes-stubs/__init__.pyi":
        "from shapes.traits import Aged, Named\ndef describe(who: Named & Aged) -> str: ...\n",
    });
    succeeded(build(folder));
    succeeded(shell(folder, "uv venv client/.venv; uv pip install --python client/.venv --no-index dist/*.whl"));
    expectCheckedCall(path.join(folder, "client"));
  });

  test("takes its version from git, and leaves the repository clean", () => {
    const metadata = '[project]\nname = "shapes"\ndynamic = ["version"]\n[tool.hatch.version]\nsource = "vcs"\n';
    const folder = commitAll(library(buildSystem("hatchling", "", ["hatch-vcs"]) + metadata));
    git(folder, "tag", "v4.5.6");
    succeeded(shell(folder, "uv build --no-index"));
    expect(path.basename(wheelIn(folder))).toMatch(/^shapes-4\.5\.6-/);
    expectWorkingWheel(wheelIn(folder));
    expect(git(folder, "status", "--porcelain")).toBe("");
  });

  test("has its stubs and scripts lowered, and keeps modes, data and excluded modules", () => {
    const settings = 'input = "."\ninclude = ["src/**"]\nexclude = ["vendored.py"]\nsearch-paths = ["../absent"]';
    const scripts = '[tool.hatch.build.targets.wheel.shared-scripts]\n"tool.py" = "tool.py"\nbin = "/"\n';
    const folder = library(buildSystem("hatchling", settings) + METADATA + scripts, SHAPES, {
      "src/shapes/native.pyi": SHAPES,
      "src/shapes/notes.txt": SHAPES,
      "src/shapes/vendored.py": CONFLICT,
      "tool.py": `#!/bin/python\nfrom shapes import Aged, Named\n\n${DESCRIBE}`,
      "bin/tool": `#!/usr/bin/env python3\nfrom shapes import Aged, Named\n\n${DESCRIBE}`,
      "bin/wrapper": SHELL_SCRIPT,
    });
    expect(succeeded(build(folder)).stderr).toContain("lowered 4 of the wheel's modules (1 excluded)");
    const { files, modes } = readWheel(wheelIn(folder));
    const scriptsIn = (...names) => names.map((name) => `shapes-1.data/scripts/${name}`);
    expect(scriptsIn("wrapper").map((name) => files[name])).toEqual([SHELL_SCRIPT]);
    for (const name of ["shapes/__init__.py", "shapes/native.pyi", ...scriptsIn("tool.py", "tool")])
      expect(files[name]).toMatch(/def describe\(who: [\w."]+\)/);
    expect(files).toMatchObject({ "shapes/notes.txt": SHAPES, "shapes/vendored.py": CONFLICT, "shapes/py.typed": "" });
    expect(modes["shapes-1.data/scripts/tool.py"] & 0o111).toBe(0o111);
  });
});

describe("third-party operands are found", () => {
  const ANNOTATED = `${WITH_THIRD_PARTY}\ndef weigh(parcel: Named & Weighed) -> None: ...\n`;
  const SETUP_CFG = "[metadata]\nname = shapes\nversion = 1\n[options]\n";
  const POETRY = '[tool.poetry]\nname = "shapes"\nversion = "1"\n[tool.poetry.dependencies]\ntraits = "^1"\n';

  test.each([
    ["in setup.cfg", buildSystem("setuptools"), { "setup.cfg": `${SETUP_CFG}install_requires = traits\n` }],
    ["under [tool.poetry]", buildSystem("poetry-core") + POETRY],
    [
      "in an extra, while other extras are left alone",
      `${buildSystem("hatchling")}${METADATA}[project.optional-dependencies]\nmore = ["traits"]\nother = ["absent"]\n`,
      {},
      "[more]",
    ],
    [
      "in an extra of setup.cfg",
      buildSystem("setuptools"),
      { "setup.cfg": `${SETUP_CFG}[options.extras_require]\nmore = traits\nother = absent\n` },
      "[more]",
    ],
  ])("%s", (...[, pyproject, files, extras]) => {
    const folder = library(pyproject, ANNOTATED, files);
    succeeded(build(folder));
    expectWorkingWheel(wheelIn(folder), extras);
  });

  test.each([
    ["uv", "uv build --no-index --wheel"],
    ["pip", `${PYTHON} -m pip wheel --no-deps --wheel-dir dist .`],
  ])("at a path with Hatch's fields in it, under %s", (_, command) => {
    const wheel = wheelIn(folders[1], ".");
    const dependencies = `dependencies = ["traits @ {root:uri}/{env:VENDOR}/${path.basename(wheel)}"]
[tool.hatch.metadata]\nallow-direct-references = true\n`;
    const vendored = { [`vendor/${path.basename(wheel)}`]: fs.readFileSync(wheel) };
    const folder = library(buildSystem("hatchling") + METADATA + dependencies, ANNOTATED, vendored);
    succeeded(shell(folder, `VENDOR=vendor ${command}`));
    expect(readWheel(wheelIn(folder)).files["shapes/__init__.py"]).toContain("class Parcel(Named, Weighed");
  });

  test("in `build-requires`, which replaces dependencies that cannot be installed", () => {
    const pyproject = `${buildSystem("hatchling", 'build-requires = ["traits"]')}${METADATA}dependencies = ["absent"]`;
    const folder = library(pyproject, ANNOTATED);
    succeeded(build(folder));
    expect(readWheel(wheelIn(folder)).files["shapes/__init__.py"]).toContain("class Parcel(Named, Weighed");
  });
});

describe("a build fails, with no wheel and no traceback,", () => {
  function failure(folder) {
    const { status, stderr } = build(folder);
    expect(status).not.toBe(0);
    expect(wheelsIn(path.join(folder, "dist"))).toEqual([]);
    expect(stderr).not.toMatch(/Traceback|unpacked-wheel/);
    return stderr;
  }

  test.each(["hatchling", "setuptools"])("on an error in an intersection, with its code frame, around %s", (tool) => {
    const printed = failure(library(buildSystem(tool) + METADATA, CONFLICT));
    expect(printed).toMatch(/error\[conflicting-member\].*\n +--> src\/shapes\/__init__\.py:12:19\n/);
    expect(printed).toContain("12 | def describe(who: Named & Coded) -> None: ...\n");
    expect(printed).toMatch(/::: src\/shapes\/__init__\.py:\d+/);
  });

  test("on an error in a script, with the path of its source", () => {
    const scripts = '[tool.hatch.build.targets.wheel.shared-scripts]\nbin = "/"\n';
    const folder = library(buildSystem("hatchling") + METADATA + scripts, SHAPES, {
      "bin/tool": `#!/usr/bin/env python3\n${CONFLICT}`,
    });
    expect(failure(folder)).toContain("--> bin/tool:13:19\n");
  });

  test("on a dependency that names a missing variable", () => {
    const pyproject = `${buildSystem("hatchling")}${METADATA}dependencies = ["traits=={env:NO_SUCH_VARIABLE}"]`;
    expect(failure(library(pyproject))).toMatch(/cannot fill in a dependency: .*NO_SUCH_VARIABLE/);
  });

  test("on an operand from a package that is not declared", () => {
    const source = `${TRAITS}from traits import Weighed\n\nparcel: Named & Weighed\n`;
    expect(failure(library(buildSystem("hatchling") + METADATA, source))).toMatch(
      /error\[unresolved-operand\][^]*add that package to `requires`/,
    );
  });

  test.each([
    ["no wrapped backend", "", /must name the backend/],
    ["itself as the wrapped backend", 'build-backend = "protomerge.build"', /must name the backend/],
    ["a backend that is not installed", 'build-backend = "flit_core.buildapi"', /No module named 'flit_core'/],
    ["a module that is no backend", 'build-backend = "hatchling"', /"hatchling" is not a build backend/],
    ["a misspelt setting", 'build-backend = "hatchling.build"\noverlp = "merge"', /did you mean "overlap"/],
    ["a setting of the wrong type", 'build-backend = "hatchling.build"\nbuild-requires = "x"', /must be a list/],
  ])("on %s", (_, settings, message) => {
    const pyproject = buildSystem("hatchling").replace('build-backend = "hatchling.build"', settings) + METADATA;
    expect(failure(library(pyproject))).toMatch(message);
  });
});
