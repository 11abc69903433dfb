// `check` lowers whatever the checker reads, shows it each module once, and never passes what it has not lowered.
import path from "node:path";
import { check, CHECKERS, makeEnvironment, project, protomerge, write } from "./support/checking.js";

/** Unlowered, no checker finds the wrong call, since none knows this marker. */
const LIBRARY = `from collections.abc import Iterable, Sized
from typing_protocol_intersection import ProtocolIntersection
def count(items: ProtocolIntersection[Iterable[int], Sized]) -> int:
    return len(items)
`;
const WRONG_CALL = "from lib import count\ncount(n for n in [1])\n";
const places = ({ diagnostics }) => [...new Set(diagnostics.map(({ file, line }) => `${file}:${line}`))];

describe("a module is lowered when the checker finds it through", () => {
  const TY = '[environment]\nextra-paths = ["vendor"]\n';
  const absolute = (text) => text.replace("vendor", "ROOT/vendor");

  test.each([
    ["ty", "TY_CONFIG_FILE", { files: { "conf/ci.toml": TY }, env: { TY_CONFIG_FILE: "conf/ci.toml" } }],
    ["ty", "--config-file", { files: { "conf/ci.toml": TY }, args: ["--config-file", "conf/ci.toml"] }],
    ["ty", "--config", { args: ["--config", 'environment.extra-paths=["vendor"]'] }],
    ["ty", "an absolute path in -c", { args: ["-c", absolute('environment.root=["vendor"]')] }],
    ["ty", "a file of arguments", { files: { args: "--extra-search-path\nvendor\n" }, args: ["@args"] }],
    ["ty", "the user's settings", { files: { "me/ty/ty.toml": absolute(TY) }, env: { XDG_CONFIG_HOME: "ROOT/me" } }],
    ["ty", "its default root, `python`", { library: "python/lib.py" }],
    [
      "pyrefly",
      "PYREFLY_CONFIG",
      { files: { "ci.toml": 'search-path = ["vendor"]' }, env: { PYREFLY_CONFIG: "ci.toml" } },
    ],
    ["pyrefly", "a member's settings", { files: { "src/app/pyrefly.toml": absolute('search-path = ["vendor"]') } }],
    ["pyright", "a folder above the importer", { input: "tools/deep/a.py", library: "tools/lib.py" }],
    [
      "mypy",
      "a variable in mypy_path",
      { files: { "mypy.ini": "[mypy]\nmypy_path = $LIBS" }, env: { LIBS: "ROOT/vendor" } },
    ],
    [
      "mypy",
      "the user's settings",
      { files: { "me/mypy/config": absolute("[mypy]\nmypy_path = vendor") }, env: { XDG_CONFIG_HOME: "ROOT/me" } },
    ],
    ["ty", "a stub package", { library: "lib-stubs/__init__.pyi" }],
    [
      "ty",
      "a folder that is marked as a cache",
      {
        library: "lib/sub/__init__.py",
        files: { "lib/__init__.py": "from .sub import count as count", "lib/sub/CACHEDIR.TAG": "" },
      },
    ],
  ])("%s: %s", (checker, _, { files = {}, env = {}, args = [], library = "vendor/lib.py", input = "src/app/a.py" }) => {
    const folder = project({ "pyproject.toml": "[tool.pyrefly]\n", [library]: LIBRARY, [input]: WRONG_CALL });
    const filled = (value) => JSON.parse(JSON.stringify(value).replaceAll("ROOT", folder));
    write(folder, filled(files));
    const result = check(folder, [input, "--checker", checker, "--", ...filled(args)], filled(env));
    expect(result.diagnostics).toMatchObject([{ file: input, line: 2, rule: expect.stringMatching(/arg/i) }]);
  });
});

test("an editable install in the configuration's folder is lowered for mypy, run from another", () => {
  const folder = project({ "mypy.ini": "", "lib/__init__.py": LIBRARY, "lib/py.typed": "", "tests/a.py": WRONG_CALL });
  write(makeEnvironment(path.join(folder, ".venv")), { "lib.pth": folder });
  expect(check(path.join(folder, "tests"), ["a.py"]).found).toEqual(["a.py:2 arg-type"]);
});

test.each(["script", "tool.cgi", "Tool.PY", "window.pyw"])("%s is checked when it is named", (name) => {
  const folder = project({ [name]: `${LIBRARY}count(3)\n` });
  expect(check(folder, [name, "--checker", "ty"]).found).toEqual([`${name}:5 invalid-argument-type`]);
});

describe.each(CHECKERS)("%s sees a module once", (checker) => {
  test("in a workspace member that has no intersection", () => {
    const folder = project({
      "pyproject.toml": "[tool.pyrefly]\n[tool.mypy]\n",
      "web/web/__init__.py": LIBRARY,
      "store/pyproject.toml": "",
      "store/store/__init__.py": "",
      "store/store/py.typed": "",
      "store/store/crate.py": "from store import scale\nclass Crate: ...\nscale.weigh(Crate())\nscale.weigh(1)\n",
      "store/store/scale.py": "import store.crate\ndef weigh(crate: 'store.crate.Crate') -> None: ...\n",
    });
    write(makeEnvironment(path.join(folder, ".venv")), { "members.pth": `${folder}/web\n${folder}/store\n` });
    expect(places(check(folder, [".", "--checker", checker]))).toEqual(["store/store/crate.py:4"]);
  });

  test("when the project's own wheel is installed", () => {
    const folder = project({
      "pyproject.toml": "[tool.pyrefly]\n",
      "src/lib/py.typed": "",
      "src/lib/__init__.py": `from typing import Protocol
class Shape: ...
class Filled(Protocol):
    colour: str
def draw(shapes: list[Shape & Filled]) -> None: ...
`,
      "tests/a.py":
        "import lib\nclass Square(lib.Shape):\n    colour = ''\nlib.draw([Square()])\nlib.draw([lib.Shape()])\n",
    });
    protomerge(folder, ["src", makeEnvironment(path.join(folder, ".venv")), "--library", "--target", "run"]);
    expect(places(check(folder, ["tests", "--checker", checker]))).toEqual(["tests/a.py:5"]);
  });
});

describe("an intersection that the checker reads unlowered is an error", () => {
  const QUIET = LIBRARY.replace("import ProtocolIntersection", "$&  # ty: ignore[import-not-found]");
  const found = (folder, ...args) => check(folder, ["--checker", "ty", ...args]).found;

  test("in an excluded file that is checked or imported", () => {
    const folder = project({ "src/lib.py": QUIET, "src/plain.py": "x = 1 & 2\n", "src/a.py": "", "b.py": WRONG_CALL });
    const exclude = ["--exclude", "lib.py", "--exclude", "plain.py"];
    expect(check(folder, ["src", "--checker", "ty", ...exclude])).toMatchObject({
      status: 1,
      found: ["src/lib.py:3 not-lowered"],
    });
    expect(found(folder, "src", "--include", "a.py")).toEqual(["src/lib.py:3 not-lowered"]);
    expect(found(folder, "src", ...exclude, "--", "--exclude", "src/lib.py")).toEqual([]);
    write(folder, { "pyproject.toml": '[tool.protomerge]\ninput = "src"\nexclude = ["lib.py"]\n' });
    expect(found(folder, "b.py")).toEqual(["src/lib.py:3 not-lowered"]);
    write(folder, { "pyproject.toml": '[tool.protomerge.severity]\nnot-lowered = "off"\n' });
    expect(found(folder, "src", ...exclude)).toEqual([]);
  });

  test("in a package that was built here, or that needs the plugin", () => {
    const folder = project({ "a.py": WRONG_CALL });
    const site = makeEnvironment(path.join(folder, ".venv"));
    const error = [`${path.relative(folder, site)}/lib/core.py:3 not-lowered`];
    write(site, { "lib/__init__.py": "from .core import count as count\n", "lib/core.py": QUIET });
    expect(found(folder, "a.py")).toEqual(error);
    write(site, { "my_lib-1.dist-info/RECORD": "lib/__init__.py,,\n" });
    expect(found(folder, "a.py")).toEqual([]);
    write(site, { "my_lib-1.dist-info/METADATA": "Requires-Dist: typing-protocol-intersection>=0.5\n" });
    expect(found(folder, "a.py")).toEqual(error);
    write(site, { "my_lib-1.dist-info/METADATA": "", "my_lib-1.dist-info/direct_url.json": "{}" });
    expect(found(folder, "a.py")).toEqual(error);
  });

  test("in any other file that the checker only warns of", () => {
    const folder = project({ "pyproject.toml": "", "a.py": "", "build/tool.py": LIBRARY });
    expect(found(folder, ".", "--", "--warn", "import-not-found")).toEqual([
      "build/tool.py:2 import-not-found",
      "build/tool.py:3 not-lowered",
    ]);
  });
});

describe("an option of the checker's", () => {
  const BAD = { "pyproject.toml": "[tool.pyrefly]\n", "a.py": 'x: int = ""\n' };

  test("--exit-zero holds for its findings, and not for protomerge's", () => {
    const folder = project({ ...BAD, "b.py": "x: int & Nowhere\n" });
    const outcome = (name) => check(folder, [name, "--", "--exit-zero"]);
    expect(outcome("a.py")).toMatchObject({ status: 0, found: ["a.py:1 invalid-assignment"] });
    expect(outcome("b.py").status).toBe(1);
  });

  test("--error-stale-baseline fails without a finding", () => {
    const folder = project(BAD);
    const run = (option) => check(folder, ["a.py", "--", "--baseline", "known.json", option]);
    run("--update-baseline");
    expect(run("--error-stale-baseline").status).toBe(0);
    write(folder, { "a.py": "" });
    expect(run("--error-stale-baseline")).toMatchObject({ status: 1, stderr: expect.stringContaining("baseline") });
  });

  test("--non-interactive keeps mypy's findings", () => {
    const args = ["a.py", "--checker", "mypy", "--", "--install-types", "--non-interactive"];
    expect(check(project(BAD), args)).toMatchObject({ status: 1, found: ["a.py:1 assignment"] });
  });

  test.each([
    ["ty", "-qq", "-q"],
    ["ty", "--output-format=concise", "--output-format"],
    ["pyrefly", "--relative-to=..", "--relative-to"],
    ["pyrefly", "-o", "-o"],
    ["pyright", "--stats", "--stats"],
    ["mypy", "--version", "--version"],
  ])("%s %s is refused by name", (checker, argument, name) => {
    expect(check(project(BAD), ["a.py", "--checker", checker, "--", argument])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(
        `^protomerge: ${name} would change the report that protomerge reads from ${checker}`,
      ),
    });
  });
});
