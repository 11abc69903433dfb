// `check` lowers all of the project that the checker reads, and reports on what the checker was asked about.
import path from "node:path";
import { importedNames } from "../src/checkers/scope/imports.ts";
import { check, CHECKERS, makeEnvironment, project, protomerge, run, TRAITS, write } from "./support/checking.js";

const ADDING = `from typing import TypeVar, cast
from shop.traits import Aged, Named
T = TypeVar("T")
def aged(thing: T) -> T & Aged:
    return cast(T & Aged, thing)
def greet(who: Named & Aged) -> str:
    return who.name
`;
const CALLS = `from shop.adding import aged, greet
class Cat:
    name: str = "Tom"
age: int = aged(Cat()).age
greet(Cat())
`;
const FAULTY = "from typing import Sized\nx: Sized & Nowhere\n";
const BAD = 'x: int = ""\n';
const places = ({ diagnostics }) => [...new Set(diagnostics.map(({ file, line }) => `${file}:${line}`))];
const own = ({ diagnostics }) => diagnostics.filter(({ origin }) => origin === "protomerge").map(({ file }) => file);

const shopIn = (root) => ({
  [`${root}/shop/__init__.py`]: "",
  [`${root}/shop/py.typed`]: "",
  [`${root}/shop/traits.py`]: TRAITS,
  [`${root}/shop/adding.py`]: ADDING,
});

/** A project whose `.venv` holds editable installs of these folders. */
function installed(roots, files) {
  const folder = project(files);
  const lines = roots.map((root) => `${path.join(folder, root)}\n`).join("");
  write(makeEnvironment(path.join(folder, ".venv")), { "editable.pth": lines });
  return folder;
}

describe.each(CHECKERS)("%s", (checker) => {
  describe("with src and tests", () => {
    let folder;
    beforeAll(() => {
      folder = installed(["src"], {
        "pyproject.toml": `[tool.protomerge]\ninput = "src"\ninclude = ["shop/"]\n[tool.pyrefly]\n[tool.mypy]\nfiles = "src,tests"\n`,
        ...shopIn("src"),
        "tests/test_shop.py": CALLS,
      });
    });

    test.each([[[]], [["tests"]], [["src", "tests"]]])("check %j finds the wrong call alone", (inputs) => {
      expect(places(check(folder, [...inputs, "--checker", checker]))).toEqual(["tests/test_shop.py:5"]);
    });
  });

  describe("in a workspace", () => {
    const member = (name, folder) => ({ [`${folder}/pyproject.toml`]: `[project]\nname = "${name}"\nversion = "1"\n` });
    let folder;
    beforeAll(() => {
      folder = installed(["packages/shop/src", "packages/till"], {
        "pyproject.toml": '[tool.uv.workspace]\nmembers = ["packages/*"]\n[tool.pyrefly]\n',
        ...member("shop", "packages/shop"),
        ...member("till", "packages/till"),
        ...shopIn("packages/shop/src"),
        "packages/shop/src/shop/bad.py": BAD,
        "packages/till/till/__init__.py": CALLS,
      });
    });

    test("every member is checked from the root", () => {
      expect(places(check(folder, [".", "--checker", checker]))).toEqual([
        "packages/shop/src/shop/bad.py:1",
        "packages/till/till/__init__.py:5",
      ]);
    });

    test("one member sees another lowered", () => {
      const result = check(path.join(folder, "packages/till"), ["till", "--checker", checker]);
      expect(places(result)).toEqual(["till/__init__.py:5"]);
    });
  });
});

test("the summary names every input, and each must exist", () => {
  const folder = project({ "src/a.py": "", "b.py": "" });
  expect(protomerge(folder, ["check", "src", "b.py", "--checker", "ty"]).stdout).toBe(
    "Checked src, b.py with ty: no errors\n",
  );
  expect(check(folder, ["src", "gone"])).toMatchObject({
    status: 2,
    stderr: "protomerge: the input gone does not exist\n",
  });
});

test("one file sees the rest of its package, and a namespace package, lowered", () => {
  const folder = project({
    ...shopIn("."),
    "shop/calls.py": CALLS.replace("shop.adding", "acme.exports"),
    "acme/exports.py": "from shop.adding import aged as aged, greet as greet\n",
  });
  expect(places(check(folder, ["shop/calls.py", "--checker", "mypy"]))).toEqual(["shop/calls.py:5"]);
});

test("a package that mypy is given by name is lowered", () => {
  const folder = project({
    "mypy.ini": "[mypy]\nmypy_path = lib\npackages = shop\n",
    ...shopIn("lib"),
    "lib/shop/calls.py": CALLS,
  });
  write(folder, { "pyproject.toml": '[tool.protomerge]\ninput = "other"\n', "other/a.py": "", "unread/a.py": FAULTY });
  expect(places(check(folder, []))).toEqual(["lib/shop/calls.py:5"]);
});

test("an error in an imported file is reported, and one beside it is not", () => {
  const folder = project({
    "lib/__init__.py": "from . import used\n",
    "lib/used.py": FAULTY,
    "lib/unread.py": FAULTY,
    "tests/t.py": "import lib\n",
  });
  expect(check(folder, ["tests", "--checker", "ty"])).toMatchObject({
    status: 1,
    found: ["lib/used.py:2 unresolved-operand"],
  });
});

test.each([
  [
    "mypy",
    '[tool.mypy]\nfiles = "."\nexclude_gitignore = true\nexclude = """(?x)(\n  ^legacy/  # old\n  | ^scratch/\n)"""',
  ],
  ["pyright", '[tool.pyright]\nexclude = ["legacy", "./scratch", "env", "**/node_modules"]'],
  ["ty", '[tool.ty.src]\nexclude = ["legacy"]'],
  ["pyrefly", '[tool.pyrefly]\nproject-excludes = ["**/legacy/**"]'],
])("what %s leaves out, environments and build output are not reported on", (checker, settings) => {
  const others = ["legacy/b", "scratch/c", "env/lib/d", "node_modules/e", "build/lib/f", "dist/g", "tests/h"];
  const folder = project({
    "pyproject.toml": `[tool.protomerge]\ninput = "src"\n${settings}\n`,
    ".gitignore": "scratch\n",
    "src/a.py": "",
    "env/pyvenv.cfg": "",
    ...Object.fromEntries(others.map((name) => [`${name}.py`, FAULTY])),
  });
  run(folder, "git", ["init", "--quiet"]);
  expect(own(check(folder, ["--checker", checker]))).toEqual(["tests/h.py"]);
});

test("what the checker excludes is still lowered when it is imported", () => {
  const folder = project({
    "pyproject.toml": '[tool.protomerge]\ninput = "tests"\n[tool.ty.src]\nexclude = ["shop/adding.py"]\n',
    ...shopIn("."),
    "tests/test_shop.py": CALLS,
  });
  expect(places(check(folder, []))).toEqual(["tests/test_shop.py:5"]);
});

test.each([
  ["import a.b as c, d  # e, f", ["a.b", "d"]],
  ["from a import (  # (g)\n    b as c,\n    d,\n)", ["a.b", "a.d"]],
  ["from .import a\r\nfrom ..b import *", [".a", "..b."]],
  ["if x: import a; from b import \\\n    c, é", ["a", "b.c", "b.é"]],
  ["from important.import_x import y\nimports = 1", ["important.import_x.y"]],
])("the imports in %j are found", (text, names) => {
  expect([...importedNames(text)]).toEqual(names);
});

test("members may each have a module of one name", () => {
  const member = (name, trait) => ({
    [`${name}/pyproject.toml`]: "",
    [`${name}/traits.py`]: TRAITS.replace("Named", trait),
    [`${name}/use.py`]: `from traits import Aged, ${trait}\nx: Aged & ${trait}\n`,
  });
  expect(own(check(project({ ...member("a", "One"), ...member("b", "Two") }), [".", "--checker", "ty"]))).toEqual([]);
});
