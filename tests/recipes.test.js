// Runs the commands and programs of docs/recipes.md, as they stand there.
import fs from "node:fs";
import path from "node:path";
import { check, COMMAND, makeEnvironment, project, REPOSITORY, run, TRAITS, write } from "./support/checking.js";

const page = fs.readFileSync(path.join(REPOSITORY, "docs/recipes.md"), "utf8");
const succeeded = expect.objectContaining({ status: 0 });

function blocks(heading) {
  const section = page.split(/^#+ /m).find((part) => part.startsWith(heading));
  return [...section.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) => code);
}

const packaging = (name, folder) => `[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "${name}"
version = "1"
[tool.hatch.build.targets.wheel]
packages = ["${folder}"]
`;
const SHAPES = `${TRAITS}\ndef describe(who: Named & Aged) -> str:\n    return who.name\n`;
const BROKEN = { "src/shapes/__init__.py": SHAPES.replace("who.name", "who.age") };

function userProject(files) {
  return project({
    "pyproject.toml": packaging("shapes", "src/shapes") + blocks("Recipes")[0],
    "package.json": "{}",
    "node_modules/.bin/protomerge": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`,
    "src/shapes/__init__.py": SHAPES,
    "src/shapes/py.typed": "",
    ...files,
  });
}

// The build backend is at hand, so nothing is fetched. pip reads "0" as "do not isolate".
const OFFLINE = { PIP_NO_BUILD_ISOLATION: "0", PIP_NO_INDEX: "1", npm_config_offline: "true" };
const shell = (folder, script) => run(folder, "sh", ["-ec", script], OFFLINE);

/** What mypy says of a wrong call to `shapes.describe`, in an environment that holds only the built wheel. */
function checkClientOfWheel(folder, name) {
  const client = project({ "client.py": "import shapes\nshapes.describe(1)\n" });
  makeEnvironment(path.join(client, "env"));
  const python = path.join(client, "env/bin/python");
  expect(run(folder, "pip", ["--python", python, "install", "--no-index", "-f", "dist", name])).toEqual(succeeded);
  return run(client, "mypy", ["--python-executable", python, "client.py"]).stdout;
}
const ONE_WRONG_ARGUMENT = /^client\.py:2: error: .*\[arg-type\]\nFound 1 error/;

test("continuous integration", () => {
  const [, checking, testing] = [...blocks("Continuous")[0].matchAll(/- run: (.*)/g)].map(([, command]) => command);
  const folder = userProject({
    "tests/test_shapes.py": `import types, unittest, shapes
class Test(unittest.TestCase):
    def test(self):
        self.assertEqual(shapes.describe(types.SimpleNamespace(name="a")), "a")
`,
  });
  expect(shell(folder, `${checking}\n${testing}\nnpx protomerge --verify`)).toEqual(succeeded);
  write(folder, BROKEN);
  expect(shell(folder, checking).stdout).toMatch(/^::error .*file=src\/shapes\/__init__\.py,line=10,/);
  expect(shell(folder, "npx protomerge --verify").status).toBe(1);
});

test("the pre-commit hook's command", () => {
  const [, entry] = /entry: (.*)/.exec(blocks("pre-commit")[0]);
  const folder = userProject();
  expect(shell(folder, entry)).toEqual(succeeded);
  expect(shell(write(folder, BROKEN), entry).status).toBe(1);
});

test("publishing a wheel, twice over", () => {
  const folder = userProject();
  expect(shell(folder, blocks("Publishing a wheel")[0].repeat(2))).toEqual(succeeded);
  expect(checkClientOfWheel(folder, "shapes")).toMatch(ONE_WRONG_ARGUMENT);
});

test("publishing stubs", () => {
  const folder = userProject({
    "stubs/pyproject.toml": packaging("shapes-stubs", "shapes-stubs"),
    "stubs/shapes-stubs/__init__.pyi": `${TRAITS}\ndef describe(who: Named & Aged) -> str: ...\n`,
  });
  expect(shell(folder, blocks("Publishing stubs").join(""))).toEqual(succeeded);
  expect(checkClientOfWheel(folder, "shapes-stubs")).toMatch(ONE_WRONG_ARGUMENT);
  const generated = write(path.join(folder, "build/generated"), { "client.py": "import shapes\nshapes.describe(1)\n" });
  expect(run(generated, "mypy", ["client.py"]).stdout).toMatch(ONE_WRONG_ARGUMENT);
});

test("moving from the plugin", () => {
  const folder = userProject({
    "mypy.ini": "[mypy]\nstrict = True\nplugins = typing_protocol_intersection.mypy_plugin\n",
    "src/mean.py": blocks("Keeping unlowered")[1],
  });
  expect(shell(folder, blocks("Moving from")[0])).toEqual(succeeded);
});

test("source with deferred annotations runs unlowered, and passes check", () => {
  const folder = project({ "mean.py": blocks("Keeping unlowered")[0] });
  expect(run(folder, "python", ["mean.py"]).stdout).toBe("2.0\n");
  expect(check(folder, ["mean.py", "--checker", "mypy", "--checker", "pyright"])).toMatchObject({
    status: 0,
    diagnostics: [],
  });
});
