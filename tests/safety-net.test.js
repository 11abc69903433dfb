// What happens when protomerge itself goes wrong. tests/support/faulty-command.js makes the mistakes.
import { buildSync } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { COMMAND, MODULE, REPOSITORY, scratchFolder, succeeded, Workspace } from "./support/project.js";

const folder = scratchFolder();
const command = path.join(folder, "faulty.cjs");

beforeAll(() => {
  buildSync({
    entryPoints: [path.join(REPOSITORY, "tests/support/faulty-command.js")],
    outfile: command,
    bundle: true,
    platform: "node",

    // The source finds its data files beside the real bundle.
    define: {
      "import.meta.dirname": JSON.stringify(path.dirname(COMMAND)),
      "import.meta.url": JSON.stringify(COMMAND),
    },
    logLevel: "error",
  });
});

afterAll(() => fs.rmSync(folder, { recursive: true }));

function lower(workspace, ...flags) {
  const { status, stdout, stderr } = workspace.exec(process.execPath, [
    command,
    "in",
    "out",
    "--format=json",
    ...flags,
  ]);
  expect(stderr).not.toMatch(/^\s+at /m);
  return { status, diagnostics: JSON.parse(stdout) };
}

const LAST_LINE = MODULE.split("\n").length + 1;
/** Defines the functions as the identity, and ends with the statement. */
const program = (functions, statement) => `${MODULE}${functions.join(" = ")} = lambda value: value\n${statement}\n`;

test.each(["unclosed", "takes_an_operand", "is_no_atom", "opens_a_string", "opens_a_comment"])(
  "a hint that is wrong (%s) is dropped with a warning, and its neighbour stays",
  (mistake) => {
    const source = program([mistake, "no_mistake"], `print(${mistake}(0 or 2), no_mistake(3))`);
    const workspace = new Workspace({ "in/use.py": source });
    expect(lower(workspace)).toMatchObject({
      status: 0,
      diagnostics: [
        {
          file: "in/use.py",
          line: LAST_LINE,
          severity: "warning",
          message: expect.stringMatching(/could not rewrite/),
        },
      ],
    });
    expect(workspace.read("out/use.py")).toContain(`print(${mistake}(0 or 2), no_mistake((lambda value: value)(3)))`);
    expect(succeeded(workspace.exec("python", ["out/use.py"])).stdout).toBe("2 3\n");
  },
);

test.each([
  ["exception", /thrown on purpose/],
  ["invalid_type", /is not valid Python/],
  ["invalid_definition", /is not valid Python/],
])("%s is an internal error at its line; the file is copied, and the others are lowered", (mistake, message) => {
  const source = program([mistake], `${mistake}(1)`);
  const workspace = new Workspace({ "in/a.py": MODULE, "in/b.py": source, "in/c.py": MODULE });
  const error = { file: "in/b.py", line: LAST_LINE, severity: "error", rule: "internal-error" };
  const expected = { status: 2, diagnostics: [{ ...error, message: expect.stringMatching(message) }] };
  expect(lower(workspace)).toMatchObject(expected);
  expect(workspace.read("out/b.py")).toBe(source);
  for (const file of ["out/a.py", "out/c.py"]) expect(workspace.read(file)).toContain("def load(stream: _Anon_1)");
  // Nothing changed, and the failure must not be forgotten.
  expect(lower(workspace)).toMatchObject(expected);
});

test("no comment silences an internal error", () => {
  const workspace = new Workspace({ "in/use.py": program(["exception"], "exception(1)  # protomerge: ignore") });
  const { status, diagnostics } = lower(workspace);
  expect({ status, rules: diagnostics.map(({ rule }) => rule) }).toEqual({ status: 2, rules: ["internal-error"] });
});

test("the output of a file that fails replaces its earlier output", () => {
  const workspace = new Workspace({ "in/use.py": MODULE });
  expect(lower(workspace).status).toBe(0);
  workspace.write({ "in/use.py": program(["exception"], "exception(1)") });
  expect(lower(workspace).status).toBe(2);
  expect(workspace.tree("out")).toMatchObject(workspace.tree("in"));
  expect(workspace.names("out")).toEqual(["use.py"]);
});

test("a module that shares its classes with one that fails still runs", () => {
  const shared = "class Widget: ...\nclass Clickable: ...\ndef make() -> 'list[Widget & Clickable]': return []\n";
  const workspace = new Workspace({
    "in/first.py": `${shared}exception = abs\nexception(1)\n`,
    "in/second.py": "from first import Clickable, Widget, make\nall: list[Widget & Clickable] = make()\nprint(all)\n",
  });
  expect(lower(workspace).diagnostics).toMatchObject([{ file: "in/first.py", rule: "internal-error" }]);
  expect(workspace.read("out/second.py")).not.toMatch(/from first import _/);
  expect(succeeded(workspace.exec("python", ["out/second.py"])).stdout).toBe("[]\n");
});

test("the run target has no hint pass that could fail", () => {
  const workspace = new Workspace({ "in/use.py": program(["exception"], "exception(1)") });
  expect(lower(workspace, "--target", "run")).toEqual({ status: 0, diagnostics: [] });
});
