import { findPython } from "../scripts/find-python.mjs";
import { FAULTY, MODULE, PROTOCOLS, USE, Workspace } from "./support/project.js";

const configured = (settings, files) =>
  new Workspace({ "pyproject.toml": `[tool.protomerge]\ninput = "in"\noutput = "out"\n${settings}\n`, ...files });
const CLIENT = `from streams import Reads, Seeks\n\n${USE}`;

describe("pyproject.toml", () => {
  test("is found from a folder below, and its paths start at its own folder", () => {
    const space = configured('search-paths = ["vendor"]', { "in/pkg/a.py": CLIENT, "vendor/streams.py": PROTOCOLS });
    space.lower([], { cwd: "in/pkg" });
    expect(space.names("out")).toEqual(["pkg/a.py", "pkg/a.py.map"]);
  });

  test("is found from the input, or named with --config", () => {
    const space = new Workspace({
      "app/pyproject.toml": "\uFEFF[tool.protomerge]\r\nsource-maps = false\r\n",
      "app/in/a.py": MODULE,
      "other.toml": '[tool.protomerge]\noutput = "elsewhere"\n',
    });
    space.lower(["app/in", "out"]);
    space.lower(["app/in", "--config", "other.toml"]);
    expect([space.names("out"), space.names("elsewhere")]).toEqual([["a.py"], ["a.py", "a.py.map"]]);
  });

  test("in UTF-16 is refused by name, if it is meant for protomerge", () => {
    const saved = (text) => new Workspace({ "pyproject.toml": Buffer.from(`\uFEFF${text}`, "utf16le"), "in/a.py": "" });
    saved('[tool.protomerge]\ninput = "in"\n').expectRefusal([], /pyproject.toml is UTF-16LE, .* save it as UTF-8/);
    saved("[tool.other]\n").lower();
  });

  test("may name a build backend", () => {
    expect(configured('build-backend = "hatchling.build"', { "in/a.py": MODULE }).run([]).status).toBe(0);
  });

  test("gives way to flags", () => {
    const space = configured('source-maps = false\nexclude = ["a.py"]', { "in/a.py": MODULE, "in/b.py": "" });
    space.lower(["in", "flagged", "--source-maps", "--exclude", "b.py"]);
    expect(space.names("flagged")).toEqual(["a.py", "a.py.map"]);
    expect(space.exists("out")).toBe(false);
  });

  test.each([
    ["warning", ["warning"]],
    ["off", []],
  ])("can set a rule to %s", (level, severities) => {
    const space = configured(`severity = { unresolved-operand = "${level}" }`, { "in/a.py": FAULTY });
    expect(JSON.parse(space.lower(["--format", "json"]).stdout).map((each) => each.severity)).toEqual(severities);
  });

  test.each([
    ["exlude = []", /pyproject.toml: tool.protomerge: unknown key "exlude"; did you mean "exclude"\?/],
    ['format = "json"', /unknown key "format"; the keys are input, output, /],
    ['inptu = "in"', /did you mean "input"\?/],
    ['output-dir = "out"', /did you mean "output"\?/],
    ["severities = {}", /did you mean "severity"\?/],
    ["sourceMaps = true", /did you mean "source-maps"\?/],
    ["search_paths = []", /did you mean "search-paths"\?/],
    ['include = "*.py"', /include must be a list/],
    ["python-version = 3.10", /must be a quoted version/],
    ["build-backend = 1", /build-backend must be a non-empty string/],
    ['library = "yes"', /library must be true or false/],
    ['checkers = ["pyre"]', /one of mypy, pyright, ty, pyrefly/],
    ['severity.aproximated = "off"', /did you mean "approximated"\?/],
    ['severity.approximated = "ignore"', /one of error, warning, off/],
    ["library = ", /pyproject.toml:4:\d+: /],
  ])("with `%s` is refused", (settings, message) => {
    configured(settings, { "in/a.py": "" }).expectRefusal([], message);
  });
});

describe("globs", () => {
  const names = ["a.py", "gen/b.py", "pkg/gen/c.py", "pkg/d_test.py", "pkg/py.typed", "pkg/.data"];
  test.each([
    ["--exclude gen", ["a.py", "pkg/.data", "pkg/d_test.py", "pkg/py.typed"]],
    ["--exclude /gen --exclude *_test.py", ["a.py", "pkg/.data", "pkg/gen/c.py", "pkg/py.typed"]],
    ["--include pkg/ --exclude pkg/gen/**", ["pkg/.data", "pkg/d_test.py", "pkg/py.typed"]],
    ["--include a.py", ["a.py"]],
    ["--include a.py --library", ["a.py", "pkg/py.typed"]],
  ])("%s", (flags, expected) => {
    const space = new Workspace(Object.fromEntries(names.map((name) => [`in/${name}`, ""])));
    space.lower(["in", "out", ...flags.split(" ")]);
    expect(space.names("out")).toEqual(expected);
  });

  test("an excluded module can still be imported", () => {
    const space = new Workspace({ "in/a.py": CLIENT, "in/streams.py": PROTOCOLS });
    space.lower(["in", "out", "--exclude", "streams.py"]);
    expect(space.names("out")).toEqual(["a.py", "a.py.map"]);
  });
});

describe("flags reach the engine", () => {
  test("--marker", () => {
    const space = new Workspace({ "in/a.py": `from mylib import And\n${PROTOCOLS}\nx: And[Reads, Seeks]\n` });
    expect(space.lower().stdout).toMatch(/^Lowered 0/);
    expect(space.lower(["in", "out", "--marker", "mylib.And"]).stdout).toMatch(/^Lowered 1/);
  });

  test.each(["Intersection", "a.Intersection"])("--marker %s wins over what the project binds it to", (marker) => {
    const text = `from typing import Union as Intersection\n${PROTOCOLS}\nx: Intersection[Reads, Seeks]\n`;
    const space = new Workspace({ "in/a.py": text });
    expect(space.lower().stdout).toMatch(/^Lowered 0/);
    space.lower(["in", "out", "--marker", marker]);
    expect(space.read("out/a.py")).toContain("(Reads, Seeks, Protocol)");
    expect(space.read("out/a.py")).not.toContain("Intersection");
  });

  test.each([
    ["Callable[[int], int] & Callable[[str], str]", true],
    ["Iterable[Reads] & Iterable[Seeks]", true],
    ["Page[Reads] & Iterable[Seeks]", true],
    ["Iterable[int] & Iterable[str]", false],
    ["list[Reads] & list[Seeks]", false],
    ["Callable[[], int] & Callable[[], str]", false],
  ])("the error for %s names --overlap merge only if that accepts it", (type, isAccepted) => {
    const page = "@final\nclass Page[T](Iterable[T]): ...";
    const text = `from typing import Callable, Iterable, final\n${PROTOCOLS}${page}\nx: ${type}\n`;
    const space = new Workspace({ "in/a.py": text });
    expect(space.diagnostics().map(({ help }) => help.includes("--overlap merge"))).toEqual([isAccepted]);
    expect(space.run(["in", "out", "--overlap", "merge"]).status).toBe(isAccepted ? 0 : 1);
  });

  test("--python-version", () => {
    const space = new Workspace({
      "in/a.py": CLIENT,
      "in/base.py": PROTOCOLS,
      "in/old.py": `${PROTOCOLS}    def read(self) -> str: ...\n`,
      "in/streams.py":
        "import sys\nif sys.version_info >= (3, 11):\n    from base import Reads, Seeks\nelse:\n    from old import Reads, Seeks\n",
    });
    expect(["3.10", "3.11"].map((version) => space.run(["in", "out", "--python-version", version]).status)).toEqual([
      1, 0,
    ]);
  });
});

describe("third-party packages", () => {
  const site = "lib/python3.13/site-packages";
  function withEnvironment(name, files) {
    const space = new Workspace({ "in/a.py": CLIENT });
    space.exec(findPython("3.13"), ["-m", "venv", "--without-pip", name]);
    space.write(
      files ?? { [`${name}/${site}/streams/__init__.py`]: PROTOCOLS, [`${name}/${site}/streams/py.typed`]: "" },
    );
    return space;
  }

  test("come from --python or VIRTUAL_ENV", () => {
    const space = withEnvironment("env");
    expect(space.run().status).toBe(1);
    space.lower(["in", "out", "--python", "env"]);
    space.lower(["in", "out", "--python", "env/bin/python"]);
    space.lower(["in", "out", "--python", "python3"], { env: { PATH: space.path("env/bin") } });
    space.lower(["in", "out"], { env: { VIRTUAL_ENV: space.path("env") } });
  });

  test("come from .venv and its .pth files, with no Python on PATH and no code run", () => {
    const space = withEnvironment(".venv", {
      [`.venv/${site}/editable.pth`]: "# a comment\nimport os; os.mkdir('ran')\n../../../../checkout\r\n",
      "checkout/streams/__init__.py": PROTOCOLS,
      "checkout/streams/py.typed": "",
    });
    space.lower(["in", "out"], { env: { PATH: "" } });
    expect([space.exists("out/a.py.map"), space.exists("ran")]).toEqual([true, false]);
  });
});
