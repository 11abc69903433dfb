// On a project without intersections, `check` must find what the checker finds alone.
import fs from "node:fs";
import path from "node:path";
import { check, CHECKERS, makeEnvironment, project, run, write } from "./support/checking.js";

const BAD = 'x: int = ""\n';
const INSTALLED = { "installed/__init__.py": "three = 3\n", "installed/py.typed": "" };

/** Each checker's plain text output, which protomerge never reads. */
const ALONE = {
  mypy: [[], /^(?<file>[^:\n]+):(?<line>\d+): error: .*\[(?<rule>[\w-]+)\]$/gm],
  pyright: [[], /^ {2}(?<file>\/[^:\n]+):(?<line>\d+):\d+ - (?:error|warning): [^]*?\((?<rule>report\w+)\)$/gm],
  ty: [["check", "--output-format", "concise"], /^(?<file>[^:\n]+):(?<line>\d+):\d+: \w+\[(?<rule>[\w-]+)\]/gm],
  pyrefly: [["check", "--output-format", "min-text"], /^ ?\w+ (?<file>[^:\n]+):(?<line>\d+):.*\[(?<rule>[\w-]+)\]$/gm],
};

/** Compares the two, and gives the places that both report. */
function expectParity(checker, cwd, { input, args = [], alone = [input, ...args] }) {
  const [options, pattern] = ALONE[checker];
  const ours = check(cwd, [...(input ? [input] : []), "--checker", checker, "--", ...args]);
  const theirs = run(cwd, checker, [...options, ...alone]);
  const expected = [...theirs.stdout.matchAll(pattern)].map(
    ({ groups: { file, line, rule } }) => `${path.relative(cwd, path.resolve(cwd, file))}:${line} ${rule}`,
  );
  expect({ status: ours.status, found: ours.found.toSorted() }).toEqual({
    status: theirs.status,
    found: expected.sort(),
  });
  return ours.found.map((finding) => finding.split(" ")[0]);
}

/** The same wishes in each checker's own words: import roots, an exclusion, a lenient folder, an environment. */
const SETTINGS = {
  mypy: (root) => ({
    "mypy.ini": `[mypy]
files = src, tests
mypy_path = $MYPY_CONFIG_FILE_DIR/../shared:${root}/stubs
exclude = ^src/app/generated/
python_executable = env/bin/python
[mypy-app.legacy.*]
disable_error_code = assignment
`,
  }),
  pyright: (root) => ({
    "pyrightconfig.json": `{
  // Comments and trailing commas are allowed here.
  "extends": "../base.json",
  "include": ["src", "tests"],
  "exclude": ["src/app/generated"],
  "venvPath": ".",
  "venv": "env",
  "executionEnvironments": [{ "root": "${root}/src/app/legacy", "reportAssignmentType": false }, { "root": "." }],
}`,
    "../base.json": `{ "extraPaths": ["shared", "project/stubs", "project/src"], "reportMissingModuleSource": false }`,
  }),
  ty: (root) => ({
    "ty.toml": `[environment]
python = "env"
extra-paths = ["../shared", "${root}/stubs"]
[src]
include = ["src", "tests"]
exclude = ["src/app/generated"]
[[overrides]]
include = ["src/app/legacy"]
rules = { invalid-assignment = "ignore" }
`,
  }),
  pyrefly: (root) => ({
    "pyrefly.toml": `project-includes = ["src", "tests"]
project-excludes = ["src/app/generated"]
search-path = ["src", "../shared", "${root}/stubs"]
python-interpreter-path = "env/bin/python"
[[sub-config]]
matches = "src/app/legacy/**"
errors = { bad-assignment = false }
`,
  }),
};

describe.each(CHECKERS)("%s", (checker) => {
  let root;
  beforeAll(() => {
    root = path.join(project({ "shared/sibling.py": "one = 1\n" }), "project");
    write(root, {
      ...SETTINGS[checker](root),
      "stubs/stubbed.pyi": "two: int\n",
      "src/app/__init__.py": "",
      "src/app/main.py": `from installed import three
from sibling import one
from stubbed import two
a: str = one + two + three
b: int = ""  # type: ignore
`,
      "src/app/generated/tables.py": BAD,
      "src/app/legacy/__init__.py": "",
      "src/app/legacy/old.py": `${BAD}print(undefined)\n`,
      "tests/test_app.py": "from app.main import a\nc: int = a\n",
    });
    write(makeEnvironment(path.join(root, "env")), INSTALLED);
  });
  const inSource = ["src/app/legacy/old.py:2", "src/app/main.py:4"];

  test("the settings hold for a folder", () => {
    expect(expectParity(checker, root, { input: "src" })).toEqual(inSource);
  });

  test("the configured files are checked for the whole project", () => {
    expect(expectParity(checker, root, { input: ".", alone: [] })).toEqual([...inSource, "tests/test_app.py:2"]);
  });

  test("the input's own settings hold when it is checked from elsewhere", () => {
    const { diagnostics } = check(path.dirname(root), ["project/src", "--checker", checker]);
    expect(diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(inSource.map((place) => `project/${place}`));
  });

  test("--python wins over the configured environment", () => {
    const bare = project();
    makeEnvironment(bare);
    expect(check(root, ["src", "--checker", checker, "--python", bare]).found).toContainEqual(
      expect.stringMatching(/^src\/app\/main\.py:1 /),
    );
  });

  test("a .venv holds without being activated", () => {
    const folder = project({ "pyrefly.toml": "", "a.py": "from installed import three\nx: str = three\n" });
    write(makeEnvironment(path.join(folder, ".venv")), INSTALLED);
    expect(check(folder, [".", "--checker", checker]).found).toEqual([expect.stringMatching(/^a\.py:2 /)]);
  });

  test("outside a repository, the checker alone does not stray into the cache", () => {
    expect(expectParity(checker, project({ "pyrefly.toml": "", "a.py": BAD }), { input: "." })).toEqual(["a.py:1"]);
  });

  test.each([
    ["loose files", {}, { "pyproject.toml": "" }],
    ["a project", { "pyproject.toml": "[tool.pyright]\n" }, { "pyrightconfig.json": "{}" }],
  ])("the project around the cache hides nothing of %s elsewhere", (_, own, other) => {
    const input = project({ ...own, "a.py": "from b import name\nprint(undefined)\n", "b.py": "name = 1\n" });
    const { found } = check(project(other), [path.join(input, "a.py"), "--checker", checker]);
    expect(found).toEqual([expect.stringMatching(/a\.py:2 /)]);
  });

  test("one input's settings do not hold for another", () => {
    const lenient = `[tool.mypy]\nignore_errors = true\n[tool.pyright]\ntypeCheckingMode = "off"
[tool.ty.rules]\ninvalid-assignment = "ignore"\n[tool.pyrefly.errors]\nbad-assignment = false\n`;
    const folder = project({ "a/pyproject.toml": lenient, "a/fine.py": "", "b/pyrefly.toml": "", "b/bad.py": BAD });
    const { found } = check(folder, ["a", "b", "--checker", checker]);
    expect(found).toEqual([expect.stringMatching(/^b\/bad\.py:1 /)]);
  });

  test("a second input outside the project is checked too", () => {
    const folder = project({
      "a/pyproject.toml": `[tool.${checker}]\n`,
      "a/fine.py": "",
      "b/bad.py": "print(undefined)\n",
    });
    const { found } = check(path.join(folder, "a"), [".", "../b", "--checker", checker]);
    expect(found).toEqual([expect.stringMatching(/bad\.py:1 /)]);
  });

  test("pyproject.toml and .gitignore hold in a repository, from a folder inside it", () => {
    const folder = project({
      "pyproject.toml": `[tool.mypy]\nexclude_gitignore = true\ndisable_error_code = ["name-defined"]
[tool.pyright]\nreportUndefinedVariable = false
[tool.ty.rules]\nunresolved-reference = "ignore"
[tool.pyrefly.errors]\nunknown-name = false\n`,
      ".gitignore": "scratch.py\n",
      "app/kept.py": `${BAD}print(undefined)\n`,
      "app/scratch.py": BAD,
    });
    run(folder, "git", ["init", "--quiet"]);
    const places = expectParity(checker, path.join(folder, "app"), { input: "." });
    expect(places.filter((place) => place.startsWith("kept"))).toEqual(["kept.py:1"]);
    expect(run(folder, "git", ["status", "--porcelain", "--untracked-files=all"]).stdout).not.toContain("protomerge");
  });
});

describe("with no input on the command line", () => {
  const configured = (settings) =>
    project({ "pyproject.toml": `[tool.protomerge]\ninput = "src"\n${settings}`, "src/a.py": BAD, "tests/t.py": BAD });

  test.each([
    ["pyright", "[tool.pyright]"],
    ["pyright", ""],
    ["ty", "[tool.ty]"],
    ["ty", ""],
    ["pyrefly", "[tool.pyrefly]"],
    ["mypy", '[tool.mypy]\nfiles = ["src", "tests"]'],
  ])("%s checks what it would alone: %j", (checker, settings) => {
    expect(expectParity(checker, configured(settings), { alone: [] })).toEqual(["src/a.py:1", "tests/t.py:1"]);
  });

  test("the whole project is checked from a folder inside it", () => {
    expect(check(path.join(configured(""), "src"), ["--checker", "ty"]).found).toHaveLength(2);
  });

  test("mypy, which needs paths, gets the input", () => {
    expect(check(configured("[tool.mypy]"), []).found).toEqual(["src/a.py:1 assignment"]);
  });
});

test("a mypy plugin is loaded, from a configuration named after the dashes", () => {
  const folder = project({
    "config/types.cfg": "[mypy]\nplugins = ../tools/plugin.py\n",
    "tools/plugin.py": `from mypy.plugin import Plugin

class Strict(Plugin):
    def get_function_hook(self, name):
        def refuse(context):
            context.api.fail("no printing", context.context)
            return context.default_return_type
        return refuse if name == "builtins.print" else None

def plugin(version):
    return Strict
`,
    "src/a.py": "print(1)\n",
  });
  expect(expectParity("mypy", folder, { input: "src", args: ["--config-file", "config/types.cfg"] })).toEqual([
    "src/a.py:1",
  ]);
});

test("mypy reads setup.cfg, and follows imports out of the input", () => {
  const folder = project({
    "setup.cfg": "[mypy]\ndisallow_untyped_defs = True\n",
    "app/__init__.py": "import helper\n",
    "helper.py": "def f(): ...\n",
  });
  expect(expectParity("mypy", folder, { input: "app" })).toEqual(["helper.py:1"]);
});

test("pyright's --project takes the place of the input", () => {
  const folder = project({ "config/p.json": '{ "include": ["../src/a.py"] }', "src/a.py": BAD, "src/b.py": BAD });
  const args = ["-p", "config/p.json"];
  expect(expectParity("pyright", folder, { input: "src", args, alone: args })).toEqual(["src/a.py:1"]);
});

test("a warning fails the run only when it would fail the checker", () => {
  const folder = project({ "src/a.py": "1 == 2\n" });
  const statuses = [[], ["--warnings"]].map((args) => check(folder, ["src", "--checker", "pyright", "--", ...args]));
  expect(statuses.map(({ status, found }) => [status, found.length])).toEqual([
    [0, 1],
    [1, 1],
  ]);
  expect(fs.readdirSync(folder).sort()).toEqual([".protomerge_cache", "src"]);
});

test("pyright's own file in a folder above wins over the nearer pyproject.toml", () => {
  const root = project({
    "pyrightconfig.json": '{"reportUndefinedVariable": false}',
    "member/pyproject.toml": "[tool.pyright]\n",
    "member/a.py": `${BAD}print(undefined)\n`,
  });
  expect(expectParity("pyright", path.join(root, "member"), { input: "a.py" })).toEqual(["a.py:1"]);
});

test("a run in which pyright reads no file says so", () => {
  const root = project({ "pyrightconfig.json": '{"exclude": ["old"]}', "old/a.py": BAD });
  expect(check(root, ["old/a.py", "--checker", "pyright"]).stderr).toContain("read no file");
});
