// A run with the cache must give what a run without it gives. `incremental.test.js` has series of edits.
import fs from "node:fs";
import path from "node:path";
import { ProjectIndex } from "../src/analyze/project/project-index.ts";
import { resolveOptions } from "../src/config/options.ts";
import { Project } from "../src/project/project.ts";
import { FAULTY, MODULE, PROTOCOLS, REPOSITORY, USE, Workspace } from "./support/project.js";

const CACHE = ".protomerge_cache";
const HELPER = "def helper(count: int) -> int:\n    total = count + 1\n    return total\n";
const CLIENT = `from streams import Reads, Seeks\n\n${HELPER}\n${USE}`;
const CONFLICTING = `${PROTOCOLS}    def read(self) -> str: ...\n`;
const SITE = "env/lib/python3.13/site-packages";

/** Called once for each module that is lowered. */
const lowerings = jest.spyOn(ProjectIndex.prototype, "statementsOf");

/** Lowers with the cache and without, expects the same of both, and tells whether the first lowered no module. */
function isReused(space, flags = {}) {
  const lower = (output, cache) => {
    const options = resolveOptions({ input: "in", python: space.path("env"), ...flags, output, cache }, space.root);
    const { diagnostics, files } = new Project(options).buildOnce();
    const maps = files.map(({ lowered }) => lowered?.mappings);
    return { diagnostics, maps, tree: space.tree(output) };
  };
  lowerings.mockClear();
  const cached = lower("out", true);
  const hasRun = lowerings.mock.calls.length > 0;
  expect(cached).toEqual(lower("fresh", false));
  return !hasRun;
}

/** A project that has been lowered once. */
function warm(files = { "in/a.py": CLIENT, "in/streams.py": PROTOCOLS }) {
  const space = new Workspace({ "env/pyvenv.cfg": "", [`${SITE}/other.py`]: "", ...files });
  expect(isReused(space)).toBe(false);
  return space;
}

const edit = (space, name, old, text) => space.write({ [name]: space.read(name).replace(old, text) });
const recordsIn = (space) => space.names(`${CACHE}/__pycache__`).map((name) => `${CACHE}/__pycache__/${name}`);

describe("no module is lowered", () => {
  test("when nothing has changed, even if the output is gone or edited", () => {
    const space = warm();
    expect(isReused(space)).toBe(true);
    space.write({ "out/a.py": "edited", "in/notes.txt": "new" });
    expect(isReused(space)).toBe(true);
    space.remove("out");
    expect(isReused(space)).toBe(true);
  });

  test.each([
    ["LF", (text) => text],
    ["CRLF and a byte-order mark", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["CR", (text) => text.replaceAll("\n", "\r")],
  ])("after an edit in a function beside an operand, unless a diagnostic points there, with %s", (_, encode) => {
    const streams = (protocols, lines) => ({
      "in/streams.py": encode(`${HELPER.replace("    return", `${lines}    return`)}\n${protocols}`),
    });
    const space = warm({ "in/a.py": CLIENT, ...streams(PROTOCOLS, "") });
    const outcomes = [PROTOCOLS, CONFLICTING].flatMap((protocols) =>
      ["    print('😀')\n\n    # more\n", ""].map((lines) => (space.write(streams(protocols, lines)), isReused(space))),
    );
    expect(outcomes).toEqual([true, true, false, false]);
  });

  test("after any edit in a file that lowering only passes over, until that gains an intersection", () => {
    const space = warm({ "in/a.py": MODULE, "in/b.py": HELPER });
    space.write({ "in/b.py": PROTOCOLS });
    expect(isReused(space)).toBe(true);
    space.write({ "in/b.py": MODULE });
    expect(isReused(space)).toBe(false);
  });

  test("when two targets take turns", () => {
    const space = warm();
    expect([{ target: "run" }, {}, { target: "run" }].map((flags) => isReused(space, flags))).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe("a module is lowered again", () => {
  test.each([
    ["a missing clause", "    try:\n        print(1)\n", "    except OSError:\n        pass\n"],
    ["a missing function", "    @staticmethod\n", "    def inner(): ...\n"],
  ])("when a syntax error is mended by adding %s", (_, broken, added) => {
    const files = (lines) => ({ "in/a.py": `${MODULE}\ndef main() -> None:\n${lines}    print(2)\n` });
    const space = warm(files(broken));
    space.write(files(broken + added));
    expect(isReused(space)).toBe(false);
  });

  test.each([
    ["an intersection", "stream: Reads & Seeks"],
    ["a name that lowering had taken", "_typing = 1"],
    ["newer syntax", "def inner[T](item: T) -> None: ..."],
    ["a syntax error", "total = = 1"],
    ["an open bracket", "total = ("],
    ["the end of the function", "pass\nReads = int\ndef other():\n    pass"],
  ])("when a function gains %s", (_, line) => {
    const space = warm();
    edit(space, "in/a.py", "    return", `    ${line}\n    return`);
    expect(isReused(space)).toBe(false);
  });

  test("after an edit that keeps the size and the time stamp", () => {
    const space = warm();
    const file = space.path("in/streams.py");
    fs.utimesSync(file, 1000, 1000);
    expect(isReused(space)).toBe(true);
    edit(space, "in/streams.py", "def seek", "def read");
    fs.utimesSync(file, 1000, 1000);
    expect(isReused(space)).toBe(false);
    expect(space.run().status).toBe(1);
  });

  test.each([
    { overlap: "merge" },
    { library: true },
    { target: "run" },
    { pythonVersion: "3.9" },
    { markers: ["And"] },
    { severities: { "conflicting-member": "off" } },
    { exclude: ["streams.py"] },
    { searchPaths: [REPOSITORY] },
  ])("with %j", (flags) => {
    expect(isReused(warm({ "in/a.py": CLIENT, "in/streams.py": CONFLICTING }), flags)).toBe(false);
  });

  test("when the configuration changes", () => {
    const space = warm({ "in/a.py": CLIENT, "in/streams.py": CONFLICTING, "pyproject.toml": "[tool.protomerge]\n" });
    space.write({ "pyproject.toml": '[tool.protomerge]\noverlap = "merge"\n' });
    expect(isReused(space)).toBe(false);
  });

  test("when a package is installed, upgraded, shadowed or removed", () => {
    const space = warm({ "in/a.py": CLIENT });
    const changes = [
      () => space.write({ [`${SITE}/streams.py`]: PROTOCOLS }),
      () => space.write({ [`${SITE}/streams.py`]: CONFLICTING }),
      () => space.write({ [`${SITE}/streams-stubs/__init__.pyi`]: PROTOCOLS }),
      () => [`${SITE}/streams-stubs`, `${SITE}/streams.py`].forEach((name) => space.remove(name)),
      () => space.write({ "editable/streams.py": PROTOCOLS, [`${SITE}/streams.pth`]: space.path("editable") }),
      () => space.write({ "in/streams.py": CONFLICTING }),
    ];
    for (const change of changes) {
      change();
      expect([isReused(space), isReused(space)]).toEqual([false, true]);
    }
    space.write({ [`${SITE}/unrelated.py`]: "" });
    expect(isReused(space)).toBe(true);
  });

  test.each([
    ["empty", () => Buffer.alloc(0)],
    ["cut short", (bytes) => bytes.subarray(0, -1)],
    ["of another format", () => Buffer.from('{"version": 2, "files": []}')],
    ["altered", (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("_Anon", "_Evil"), "latin1")],
  ])("when the cache is %s, and mends it", (_, damage) => {
    const space = warm();
    const [record] = recordsIn(space);
    space.write({ [record]: damage(space.read(record, null)) });
    expect([isReused(space), isReused(space)]).toEqual([false, true]);
  });
});

test("another version or build of protomerge takes nothing from this one's cache", () => {
  const space = new Workspace({ "in/a.py": FAULTY, "tool/node_modules": { link: `${REPOSITORY}/node_modules` } });
  for (const name of ["package.json", "dist/protomerge.cjs", "dist/command.js"])
    space.write({ [`tool/${name}`]: fs.readFileSync(path.join(REPOSITORY, name)) });
  space.write({ "tool/dist/typeshed": { link: path.join(REPOSITORY, "dist/typeshed") } });
  const run = () => space.exec(process.execPath, ["tool/dist/protomerge.cjs", "in", "out"]).stdout;
  const record = () => space.read(recordsIn(space)[0], "latin1");
  expect(run()).toContain("error[unresolved-operand]");
  edit(space, "tool/dist/command.js", '"unresolved-operand":"error"', '"unresolved-operand":"warning"');
  expect(run()).toContain("warning[unresolved-operand]");
  const before = record();
  edit(space, "tool/package.json", /"version": ".*"/, '"version": "99.0.0"');
  run();
  expect(record()).not.toBe(before);
});

describe("the cache's folder", () => {
  test("is hidden from git, and is in neither the output nor the manifest", () => {
    const space = new Workspace({ "a.py": MODULE });
    space.exec("git", ["init", "--quiet"]);
    for (let run = 0; run < 2; run++) space.lower([".", "out"]);
    expect(recordsIn(space)).toHaveLength(1);
    expect(space.exec("git", ["status", "--porcelain"]).stdout).toBe("?? a.py\n?? out/\n");
    expect(JSON.stringify(space.tree("out"))).not.toContain(CACHE);
  });

  test("is not made by --no-cache or --verify, nor inside the output", () => {
    const space = new Workspace({ "in/a.py": MODULE });
    space.lower(["in", "out", "--no-cache"]);
    space.lower(["in", "out", "--verify"]);
    space.lower(["../in", "."], { cwd: "out" });
    space.lower(["check", "in", "--checker", "ty", "--no-cache"]);
    expect(Object.keys(space.tree()).filter((name) => name.includes(CACHE))).toEqual([]);
  });

  test("is not brought up to date by --verify", () => {
    const space = new Workspace({ "in/a.py": `${MODULE}\n${HELPER}` });
    space.lower();
    edit(space, "in/a.py", "+ 1", "+ 2");
    const before = space.tree();
    expect(space.run(["in", "out", "--verify"]).status).toBe(1);
    expect(space.tree()).toEqual(before);
  });

  test("may be impossible to write", () => {
    const space = new Workspace({ "in/a.py": `${MODULE}wrong: int = ""\n`, [CACHE]: "a file" });
    expect(space.run()).toMatchObject({ status: 0, stderr: "" });
    expect(space.diagnostics(["check", "in", "--checker", "ty"])).toMatchObject([{ file: "in/a.py", line: 10 }]);
    expect(space.read(CACHE)).toBe("a file");
  });

  test("does not grow without end", () => {
    const space = warm({ "in/a.py": MODULE });
    for (let count = 0; count < 20; count++) isReused(space, { markers: [`And${count}`] });
    expect(recordsIn(space)).toHaveLength(16);
  });

  test("serves several runs at once", async () => {
    const space = new Workspace({ "in/a.py": CLIENT, "in/streams.py": PROTOCOLS });
    const outputs = ["one", "two", "two"];
    for (const text of ["count + 2", "count + 3\n    stream: Seeks & Reads"]) {
      edit(space, "in/a.py", /count \+ \d/, text);
      expect(await Promise.all(outputs.map((output) => space.start(["in", output]).exited))).toEqual([0, 0, 0]);
      space.lower(["in", "after"]);
      space.lower(["in", "fresh", "--no-cache"]);
      for (const output of [...outputs, "after"]) expect(space.tree(output)).toEqual(space.tree("fresh"));
    }
    expect(recordsIn(space)).toHaveLength(1);
  });
});

test("check reports in the user's words from the cache, also on types that no earlier message named", () => {
  const source = `from collections.abc import Iterable, Sized

def names() -> Iterable[str] & Sized: raise NotImplementedError
def wrap[T](item: T) -> Iterable[T] & Sized: raise NotImplementedError

def main() -> None:
    print(1)
    names().first
`;
  const space = new Workspace({ "in/a.py": source });
  const check = (...flags) => space.diagnostics(["check", "in", "--checker", "mypy", ...flags]);
  expect(check()).toEqual(check());
  edit(space, "in/a.py", "print(1)", "print(1)\n    wrap(1).last");
  const fresh = check("--no-cache");
  expect(fresh).toMatchObject([
    { line: 8, message: expect.stringContaining("Iterable[int] & Sized") },
    { line: 9, message: expect.stringContaining("Iterable[str] & Sized") },
  ]);
  expect([check(), check()]).toEqual([fresh, fresh]);
});
