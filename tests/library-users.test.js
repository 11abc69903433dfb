// What the users of an installed library get, with protomerge and without. The library is in tests/library.
import fs from "node:fs";
import path from "node:path";
import { check, CHECKERS, makeEnvironment, project, protomerge, run, TRAITS, write } from "./support/checking.js";
import { CONFIGURATIONS, pull, startEditor, until } from "./support/lsp.js";
import { wheelhouse, withoutNode } from "./support/packaging.js";
import { eventually, REPOSITORY, succeeded, Workspace } from "./support/project.js";

const DESCRIPTION = "py.intersections.json";
const PYPROJECT = `[build-system]
requires = ["hatchling", "protomerge"]
build-backend = "protomerge.build"
[project]
name = "parts"
version = "1"
[tool.protomerge]
build-backend = "hatchling.build"
`;

function filesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => !name.includes("__pycache__"));
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}

const [SOURCE, CLIENT] = ["src", "client"].map((name) => filesIn(path.join(REPOSITORY, "tests/library", name)));
const distinct = (items) => [...new Set(items)].sort();
const placesOf = (diagnostics) => distinct(diagnostics.map(({ file, line }) => `${file}:${line}`));

/** The lines of these files that end in one of the comments. */
function marked(files, comment) {
  const linesOf = (file) => files[file].split("\n").map((text, index) => ({ file, line: index + 1, text }));
  const lines = Object.keys(files).flatMap(linesOf);
  return placesOf(lines.filter(({ text }) => new RegExp(`  # (${comment})$`).test(text)));
}

/** Runs a checker by itself, and gives what it prints and the places of its errors. */
function alone(checker, folder, python, files) {
  const options = {
    mypy: ["--python-executable", python],
    pyright: ["--pythonpath", python],
    ty: ["check", "--output-format", "concise", "--python", python],
  };
  const { stdout } = run(folder, checker, [...options[checker], ...files]);
  const errors = [...stdout.matchAll(/(?<file>\w+\.py):(?<line>\d+)(?::\d+)?(?::| -) error/g)];
  return { stdout, places: placesOf(errors.map(({ groups }) => groups)) };
}

describe("a wheel in a clean environment", () => {
  let app, python, installed, buildLog, before;

  beforeAll(() => {
    const library = write(project({ "pyproject.toml": PYPROJECT }), SOURCE);
    app = project({ ...CLIENT, ...CONFIGURATIONS.pyrefly });
    buildLog = succeeded(withoutNode(library, `uv build --wheel --no-index --find-links "${wheelhouse()}"`)).stderr;
    succeeded(withoutNode(app, `uv venv; uv pip install --no-index "${library}"/dist/*.whl`));
    python = path.join(app, ".venv/bin/python");
    installed = path.join(app, ".venv/lib/python3.13/site-packages/parts");
    before = filesIn(installed);
  });

  afterEach(() => expect(filesIn(installed)).toEqual(before));

  test.each(["mypy", "pyright", "ty"])("without protomerge, %s refuses only what the build warned of", (checker) => {
    const { stdout, places } = alone(checker, app, python, ["plain.py"]);
    expect(places).toEqual(marked({ "plain.py": CLIENT["plain.py"] }, "E|lost"));
    expect(buildLog).toMatch(/warning\[approximated\]: .*`dated`[^]*warning\[approximated\]: .*`command`/);
    expect(stdout).not.toMatch(/\b_[A-Za-z]\w*\d\b/);
  });

  test("check gives the verdicts that it gives beside the source", () => {
    const beside = project({ ...CLIENT, ...SOURCE, ...CONFIGURATIONS.pyrefly });
    const checkers = CHECKERS.flatMap((checker) => ["--checker", checker]);
    const [expected, actual] = [beside, app].map((folder) => check(folder, [".", ...checkers]).diagnostics);
    const verdicts = (all) => all.map(({ origin, file, line, rule }) => `${origin} ${file}:${line} ${rule}`).sort();
    expect(verdicts(actual)).toEqual(verdicts(expected.filter(({ file }) => file in CLIENT)));
    for (const checker of ["mypy", "pyright"])
      expect(placesOf(actual.filter(({ origin }) => origin === checker))).toEqual(marked(CLIENT, "E"));
  });

  test("the lowered client runs, and checkers give it the same verdicts against the installed modules", () => {
    const output = project();
    expect(protomerge(app, [".", output, "--format", "json"]).stdout.trim()).toBe("[]");
    const files = Object.keys(CLIENT);
    for (const file of files) succeeded(run(output, python, ["-B", file]));
    for (const checker of ["mypy", "pyright"])
      expect(alone(checker, output, python, files).places).toEqual(marked(filesIn(output), "E"));
  });

  test.each(["pyright", "ty", "pyrefly"])(
    "the editor gives them with %s, and leads to the library's source",
    async (server) => {
      const expected = placesOf(check(app, ["intersecting.py", "--checker", server]).diagnostics);
      expect(expected).toEqual(expect.arrayContaining(marked({ "intersecting.py": CLIENT["intersecting.py"] }, "E")));
      const editor = await startEditor(app, ["--checker", server]);
      editor.open("intersecting.py");
      await until(async () => {
        const found = (await pull(editor, "intersecting.py")).map(({ range }) => ({
          file: "intersecting.py",
          line: range.start.line + 1,
        }));
        expect(placesOf(found)).toEqual(expected);
      });
      const [{ uri, range }] = await editor.ask("definition", "intersecting.py", "age(da‸ted(");
      const lines = fs.readFileSync(new URL(uri), "utf8").split("\n");
      expect(lines[range.start.line]).toBe("def dated(thing: T) -> T & Dated:");
      await editor.stop();
    },
  );
});

describe("a description", () => {
  const ADDING = `${TRAITS}\ndef aged[T](thing: T) -> T & Aged:\n    raise NotImplementedError\n`;
  const USE = "import lib\nprint(lib.aged(object()).age)\n";
  const SITE = "env/lib/python3.13/site-packages";

  /** A client, whose environment holds what `--library` makes of these files. */
  function client(library = { "lib/__init__.py": ADDING, "lib/py.typed": "" }, use = USE, flags = []) {
    const space = new Workspace({ "app/use.py": use });
    write(space.path("source"), library);
    makeEnvironment(space.path("env"));
    space.lower(["source", SITE, "--library", "--target", "run", "--no-source-maps", ...flags]);
    return space;
  }

  const getsHint = (space, ...flags) =>
    space.lower(["app", "out", "--python", "env", ...flags]) && space.read("out/use.py") !== space.read("app/use.py");
  const edit = (space, name, change) =>
    space.write({ [`${SITE}/lib/${name}`]: change(space.read(`${SITE}/lib/${name}`)) });

  test("is written only for a library's packages that lowering changes, and goes with their last intersection", () => {
    const space = new Workspace({
      "in/lib/__init__.py": "",
      "in/lib/inner/__init__.py": ADDING,
      "in/plain/__init__.py": "",
      "in/script.py": ADDING,
    });
    const descriptions = (...flags) => (
      space.lower(["in", "out", ...flags]),
      space.names("out").filter((name) => name.endsWith(DESCRIPTION))
    );
    expect([descriptions(), descriptions("--library")]).toEqual([[], [`lib/${DESCRIPTION}`]]);
    expect(space.run(["in", "out", "--library", "--verify"]).status).toBe(0);
    expect(Object.keys(JSON.parse(space.read(`out/lib/${DESCRIPTION}`)).modules)).toEqual(["inner/__init__.py"]);
    space.write({ "in/lib/inner/__init__.py": "" });
    expect(descriptions("--library")).toEqual([]);
  });

  test.each([
    ["a byte-order mark and CRLF", Buffer.from(`\uFEFF# 😀\n${ADDING}`.replaceAll("\n", "\r\n"))],
    ["a legacy encoding", Buffer.from(`# coding: latin-1\n# \xe9\n${ADDING}`, "latin1")],
  ])("gives the source back byte for byte, with %s", (_, bytes) => {
    const space = client({ "lib/__init__.py": bytes });
    expect(getsHint(space)).toBe(true);
    const [copy] = space.names(".protomerge_cache/libraries");
    expect(space.read(`.protomerge_cache/libraries/${copy}`, null)).toEqual(bytes);
  });

  test("needs no cache, and leaves none under --no-cache", () => {
    const space = client();
    space.remove(".protomerge_cache");
    expect([getsHint(space, "--no-cache"), space.exists(".protomerge_cache")]).toEqual([true, false]);
  });

  test.each([
    ["of a newer format", DESCRIPTION, (text) => text.replace('"format":1', '"format":2')],
    ["cut short", DESCRIPTION, (text) => text.slice(0, 50)],
    ["of another shape", DESCRIPTION, (text) => text.replace('"edits":[', '"edits":[7,')],
    ["for a module that is gone", DESCRIPTION, (text) => text.replace("__init__.py", "../other.py")],
    ["from another release", DESCRIPTION, (text) => text.replace('"release":"', '"release":"0.')],
    ["older than an edit to its module", "__init__.py", (text) => `# patched\n${text}`],
  ])("is passed over when it is %s", (_, name, change) => {
    const space = client();
    expect(getsHint(space)).toBe(true);
    edit(space, name, change);
    expect(getsHint(space)).toBe(false);
  });

  test("carries the library's own settings, also through another library and a namespace package", () => {
    const base = `${TRAITS}from spelling import And
class Young(Protocol):
    @property
    def age(self) -> int: ...
def aged[T](thing: T) -> And[T, Aged]:
    raise NotImplementedError
def child() -> Aged & Young:
    raise NotImplementedError
`;
    const library = {
      "acme/base/__init__.py": base,
      "acme/base/py.typed": "",
      "lib/__init__.py": "from acme.base import Aged, Named, aged as aged, child as child\nperson: Named & Aged\n",
      "lib/py.typed": "",
    };
    const use = `${USE}name: str = lib.child().age\n`;
    const space = client(library, use, ["--marker", "And", "--overlap", "merge"]);
    const { found, stderr } = check(space.root, ["app", "--python", "env", "--checker", "mypy"]);
    expect({ found, stderr }).toEqual({
      found: ["app/use.py:3 assignment"],
      stderr: expect.not.stringContaining("imported"),
    });
    expect(getsHint(space)).toBe(true);
  });

  test("counts in watch mode once an edit imports its library", async () => {
    const space = client(undefined, "");
    space.start(["app", "out", "--python", "env", "--watch"]);
    await eventually(() => expect(space.exists("out/use.py")).toBe(true));
    space.write({ "app/use.py": USE });
    await eventually(() => expect(space.read("out/use.py")).toContain("Aged"));
  });
});
