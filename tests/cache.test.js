// A run with the cache must give what a run without it gives. Set SEED and RUNS to try more edits.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { Engine } from "../src/engine.ts";
import { resolveOptions } from "../src/config/options.ts";
import { Project } from "../src/project/project.ts";
import { Source } from "../src/syntax/source.ts";
import { findCases } from "./support/cases.js";
import { FAULTY, MODULE, PROTOCOLS, REPOSITORY, USE, Workspace } from "./support/project.js";

const CACHE = ".protomerge_cache";
const HELPER = "def helper(count: int) -> int:\n    total = count + 1\n    return total\n";
const CLIENT = `from streams import Reads, Seeks\n\n${HELPER}\n${USE}`;
const CONFLICTING = `${PROTOCOLS}    def read(self) -> str: ...\n`;
const SITE = "env/lib/python3.13/site-packages";

const engineRuns = jest.spyOn(Engine.prototype, "mayChange");

/** Lowers with the cache and without, expects the same of both, and tells whether the first needed no engine. */
function isReused(space, flags = {}) {
  const lower = (output, cache) => {
    const options = resolveOptions({ input: "in", python: space.path("env"), ...flags, output, cache }, space.root);
    const { diagnostics, files } = new Project(options).buildOnce();
    const maps = files.map(({ lowered }) => lowered?.mappings);
    return { diagnostics, maps, tree: space.tree(output) };
  };
  engineRuns.mockClear();
  const cached = lower("out", true);
  const hasRun = engineRuns.mock.calls.length > 0;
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

describe("the engine does not run", () => {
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
  ])("after edits in functions that move edits and diagnostics, with %s", (_, encode) => {
    const files = (lines) => ({
      "in/a.py": encode(`${CLIENT}\n${HELPER}\n${USE}`.replaceAll("    return", `${lines}    return`)),
      "in/streams.py": encode(`${HELPER.replace("    return", `${lines}    return`)}\n${CONFLICTING}`),
      "in/b.py": encode(`${HELPER.replace("    return", `${lines}    return`)}\n${MODULE}`),
    });
    const space = warm(files(""));
    expect(space.diagnostics()).toMatchObject([{ related: [{}, {}] }, {}]);
    for (const lines of ["    print('😀')\n\n    # more\n", "    if total:\n        total += 1\n", ""]) {
      space.write(files(lines));
      expect(isReused(space)).toBe(true);
    }
  });

  test("after an edit in a method of an operand", () => {
    const base = "class Base:\n    def grow(self) -> None:\n        print(1)\n";
    const space = warm({ "in/a.py": `${base}\n${PROTOCOLS}\nstored: Base & Reads\n` });
    edit(space, "in/a.py", "print(1)", "print(1)\n        print(2)");
    expect(isReused(space)).toBe(true);
    edit(space, "in/a.py", "print(2)", "self.read: int = 0");
    expect(isReused(space)).toBe(false);
  });

  test("after a new attribute or class test, until lowering asks for its name", () => {
    const source = `${PROTOCOLS}
def seekable[T](item: T) -> T & Seeks: raise NotImplementedError

class Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        print(1)

    def open(self) -> None:
        print(seekable(self.name), seekable(self.later))
`;
    const space = warm({ "in/a.py": source });
    edit(space, "in/a.py", "print(1)", "self.seen = isinstance(name, bytes)\n        print(1)");
    expect(isReused(space)).toBe(true);
    edit(space, "in/a.py", "print(1)", "self.later: bool = True");
    expect(isReused(space)).toBe(false);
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

describe("in a function that gets a hint", () => {
  const ADDING = `${PROTOCOLS}
def seekable[T](item: T) -> T & Seeks: raise NotImplementedError

def main(flag: bool) -> None:
    print("start")
    if flag:
        value = seekable(object())
        print(value)
    print("end")
`;

  test.each([
    ["a line before the call", '    print("start")\n', "$&    total = 1\n    count = total\n"],
    ["lines on both sides of it", /( +)value = .*\n/, "$1pass\n$&$1for item in []:\n$1    print(value, item)\n"],
    ["a line that goes", '    print("start")\n', ""],
    ["a last line", 'print("end")\n', "$&    # done\n    return\n"],
    ["another branch", '    print("end")', "    else:\n        pass\n$&"],
  ])("the engine does not run for %s", (_, old, text) => {
    const space = warm({ "in/a.py": `${ADDING}\nLIMIT = 1\n${USE}` });
    edit(space, "in/a.py", old, text);
    expect(isReused(space)).toBe(true);
  });

  test.each([
    ["the call's own line", "value =", "other ="],
    ["a condition around it", "if flag", "if not flag"],
    ["a new meaning of a name in it", 'print("end")', "object = int"],
    ["one in a nested block", 'print("end")', "with open() as object: pass"],
    ["a declaration of that name", 'print("start")', "global object"],
    ["a second call", 'print("end")', "print(seekable(1))"],
    ["a statement on its line", "object())", "$&; pass"],
  ])("it runs again for %s", (_, old, text) => {
    const space = warm({ "in/a.py": ADDING });
    edit(space, "in/a.py", old, text);
    expect(isReused(space)).toBe(false);
  });
});

describe("the engine runs again", () => {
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
    const space = warm({ "in/a.py": "" });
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

test("any series of edits gives what a fresh run gives", () => {
  const cases = findCases(path.join(REPOSITORY, "tests/cases"));
  const statements = ["pass", "# note", "print('é😀')", "return", "yield", "import os", "(", '"""', "x = y", "_T = 1"];
  // Each `§` becomes a word from the lines nearby.
  const bindings = ["§ = §", "§ = §()", "§: § = 1", "del §", "global §", "for § in §: pass", "def §(): ..."];
  const uses = ["print(§)", "§.§(§)", "assert isinstance(§, §)", "return §", "self.§ = §"];
  const change = fc.record({
    kind: fc.constantFrom("insert", "insert", "append", "append", "copy", "delete", "comment", "indent", "branch"),
    statement: fc.constantFrom(...statements, ...bindings, ...uses, "class Inner: ...", "if flags & MASK: pass"),
    numbers: fc.array(fc.noBias(fc.nat()), { minLength: 6, maxLength: 6 }),
  });
  const pick = (items, number) => items[number % items.length];
  const outcomes = [];
  const program = fc.noBias(fc.constantFrom(...cases));
  const property = fc.property(program, fc.array(change, { minLength: 6, maxLength: 6 }), (chosen, changes) => {
    // Most functions of a case are there to be lowered, so each gets a neighbour that is not.
    const padded = (text) => text.replace(/(?<=\n\n)(?=def |class )/g, `${HELPER}\n`);
    const textOf = (name) => padded(fs.readFileSync(path.join(chosen.source, "..", name), "utf8"));
    const files = chosen.files.map((name) => [`in/${name}`, textOf(name)]);
    const space = warm(Object.fromEntries(files));
    for (const { kind, statement: form, numbers } of changes) {
      const [name] = pick(files, numbers[0]);
      const lines = space.read(name).split("\n");
      const indented = [...lines.keys()].filter((index) => /^\s+\S/.test(lines[index]));
      if (indented.length === 0) continue;
      const [at, other] = [pick(indented, numbers[1]), pick(indented, numbers[2])];
      const [line, indent] = [lines[at], /^\s*/.exec(lines[at])[0]];
      const words = lines
        .slice(Math.max(0, at - 3), at + 4)
        .join()
        .match(/[A-Za-z_]\w*/g) ?? ["x"];
      const choices = numbers.slice(3);
      const statement = form.replace(/§/g, () => pick(words, choices.pop()));
      const replacements = {
        append: [line, indent + statement],
        branch: [`${indent}if TYPE_CHECKING: pass`, `${indent}else:`, `    ${line}`],
        insert: [indent + statement, line],
        copy: [indent + lines[other].trim(), line],
        delete: [],
        comment: [`${line}  # protomerge: ignore`],
        indent: [`${indent}if True:`, `    ${line}`],
      };
      const text = lines.toSpliced(at, 1, ...replacements[kind]).join("\n");
      space.write({ [name]: text });
      outcomes.push(isReused(space));
      // After a broken line, all further edits would be alike.
      if (!new Source(name, text).scanError) continue;
      space.write({ [name]: lines.join("\n") });
      isReused(space);
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 50) });
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(outcomes.length / 10);
});
