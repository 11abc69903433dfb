// Runs the commands and programs of docs/recipes.md and docs/publishing.md that need no install, as they stand there.
import path from "node:path";
import { check, COMMAND, ENVIRONMENT, makeEnvironment, project, run, TRAITS, write } from "./support/checking.js";
import { codeBlocks } from "./support/packaging.js";

const succeeded = expect.objectContaining({ status: 0 });
const blocks = (heading) => codeBlocks("recipes.md", heading);

const PACKAGING = `[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "shapes"
version = "1"
[tool.hatch.build.targets.wheel]
packages = ["src/shapes"]
`;
const SHAPES = `${TRAITS}\ndef describe(who: Named & Aged) -> str:\n    return who.name\n`;
const BROKEN = { "src/shapes/__init__.py": SHAPES.replace("who.name", "who.age") };

function userProject(files) {
  return project({
    "pyproject.toml": PACKAGING + blocks("Recipes")[0],
    "src/shapes/__init__.py": SHAPES,
    "src/shapes/py.typed": "",
    ...files,
  });
}

// The build backend is at hand, so nothing is fetched. pip reads "0" as "do not isolate".
const OFFLINE = { PIP_NO_BUILD_ISOLATION: "0", PIP_NO_INDEX: "1" };
const programs = project({ protomerge: `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
const PATH = [programs, ENVIRONMENT.PATH].join(path.delimiter);
const shell = (folder, script) => run(folder, "sh", ["-ec", script], { ...OFFLINE, PATH });

/** What mypy says of a wrong call to `shapes.describe`, in an environment that holds only the built wheel. */
function checkClientOfWheel(folder) {
  const client = project({ "client.py": "import shapes\nshapes.describe(1)\n" });
  makeEnvironment(path.join(client, "env"));
  const python = path.join(client, "env/bin/python");
  expect(run(folder, "pip", ["--python", python, "install", "--no-index", "-f", "dist", "shapes"])).toEqual(succeeded);
  return run(client, "mypy", ["--python-executable", python, "client.py"]).stdout;
}
const ONE_WRONG_ARGUMENT = /^client\.py:2: error: .*\[arg-type\]\nFound 1 error/;

test("continuous integration", () => {
  const [, checking, testing] = [...blocks("Continuous")[0].matchAll(/- run: (.*)/g)].map(([, command]) => command);
  const folder = userProject({
    "tests/test_shapes.py": `import types, shapes
def test() -> None:
    assert shapes.describe(types.SimpleNamespace(name="a")) == "a"
`,
  });
  expect(shell(folder, `${checking}\n${testing}\nprotomerge --target run\nprotomerge --target run --verify`)).toEqual(
    succeeded,
  );
  write(folder, BROKEN);
  expect(shell(folder, checking).stdout).toMatch(/^::error .*file=src\/shapes\/__init__\.py,line=10,/);
  expect(shell(folder, "protomerge --target run --verify").status).toBe(1);
});

test("publishing without the backend, twice over", () => {
  const folder = userProject();
  expect(shell(folder, codeBlocks("publishing.md", "Without the backend")[0].repeat(2))).toEqual(succeeded);
  expect(checkClientOfWheel(folder)).toMatch(ONE_WRONG_ARGUMENT);
});

test("generating stubs", () => {
  const folder = userProject();
  expect(shell(folder, codeBlocks("publishing.md", "Stubs")[0])).toEqual(succeeded);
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
