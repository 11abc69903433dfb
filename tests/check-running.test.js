// Choosing a checker, its failures, its cache, and watch mode.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as support from "./support/checking.js";

const { check, CHECKERS, COMMAND, ENVIRONMENT, project, protomerge, run, TOOLS, TRAITS, write } = support;
const BAD = 'x: int = ""\n';
const origins = ({ diagnostics }) => diagnostics.map(({ origin }) => origin);

/** A PATH that holds only these checkers. */
function only(...names) {
  const folder = project();
  for (const name of names) fs.symlinkSync(path.join(TOOLS, name), path.join(folder, name));
  return { PATH: folder };
}

describe("the choice of checker", () => {
  test("falls on every one that the project configures", () => {
    const folder = project({ "a.py": BAD, "ty.toml": "", "pyproject.toml": "[tool.pyrefly]\n", "setup.cfg": "[x]\n" });
    expect(origins(check(folder, ["."]))).toEqual(["ty", "pyrefly"]);
  });

  test("follows [tool.protomerge] before that, and the flag before all", () => {
    const settings = '[tool.protomerge]\ninput = "a.py"\ncheckers = ["ty"]\n[tool.pyrefly]\n';
    const folder = project({ "a.py": BAD, "pyproject.toml": settings });
    expect(origins(check(folder, []))).toEqual(["ty"]);
    expect(origins(check(folder, ["--checker", "pyrefly"]))).toEqual(["pyrefly"]);
  });

  test("falls on basedpyright for its own table, and for pyright's when it stands in", () => {
    const configured = (table) => project({ "a.py": BAD, "pyproject.toml": `[tool.${table}]\n` });
    expect(origins(check(configured("basedpyright"), ["."]))).toEqual(["basedpyright"]);
    expect(origins(check(configured("pyright"), ["."]))).toEqual(["pyright"]);
    expect(origins(check(configured("pyright"), ["."], only("basedpyright")))).toEqual(["basedpyright"]);
  });

  test("falls on what is installed otherwise, on PATH or in .venv", () => {
    const folder = project({ "a.py": BAD });
    expect(origins(check(folder, ["."], only("ty")))).toEqual(["ty"]);
    support.makeEnvironment(path.join(folder, ".venv"));
    fs.symlinkSync(path.join(TOOLS, "ty"), path.join(folder, ".venv/bin/ty"));
    expect(origins(check(folder, ["."], only()))).toEqual(["ty"]);
  });
});

describe("the arguments after the dashes choose the checker", () => {
  const files = {
    "src/a.py": BAD,
    "conf/m.ini": "[mypy]\n",
    "conf/m.toml": "[tool.mypy]\n",
    "conf/t.toml": "[rules]\n",
    "conf/pr.json": '{ "include": ["../src"] }',
    "pf.toml": "",
  };
  const everyChecker = { "pyproject.toml": CHECKERS.map((name) => `[tool.${name}]\n`).join("") };

  test.each([
    ["--config-file conf/m.ini", {}, ["mypy"]],
    ["--config-file=conf/m.toml", {}, ["mypy"]],
    ["--config-file conf/t.toml", {}, ["ty"]],
    ["--project conf/pr.json", {}, ["pyright"]],
    ["-c pf.toml", {}, ["pyrefly"]],
    ["--error-on-warning", {}, ["ty"]],
    ["--config-file conf/m.ini", everyChecker, ["mypy"]],
    ["--strict", everyChecker, ["mypy"]],
    ["-p src", everyChecker, ["mypy"]],
    ["--python-platform linux", everyChecker, ["ty", "pyrefly"]],
  ])("%s (%#)", (args, settings, expected) => {
    const result = check(project({ ...files, ...settings }), ["src", "--", ...args.split(" ")]);
    expect([result.status, origins(result).sort()]).toEqual([1, expected.sort()]);
  });
});

describe("exit 2", () => {
  const expectFailure = (result, words) => {
    expect(result).toEqual(expect.objectContaining({ status: 2, stdout: "", stderr: expect.stringMatching(words) }));
    expect(result.stderr).not.toMatch(/^\s+at |\.protomerge_cache/m);
  };

  test.each([
    [[], {}, /^protomerge: found no type checker; install one of mypy/],
    [["--checker", "mypy"], {}, /^protomerge: mypy was not found/],
    [[], { "mypy.ini": "[mypy]\n" }, /^protomerge: mypy is configured, but was not found/],
  ])("a checker is missing: %j %j", (args, files, words) => {
    expectFailure(check(project({ "a.py": "", ...files }), [".", ...args], only()), words);
  });

  test.each(CHECKERS)("%s rejects an argument", (checker) => {
    expectFailure(check(project({ "a.py": "" }), [".", "--checker", checker, "--", "--bogus"]), /--bogus/);
  });

  test.each([
    ["pyright", "pyrightconfig.json", "{ bad", /pyrightconfig.json" could not be parsed/],
    ["ty", "ty.toml", "a b", /ty\.toml/],
    ["pyrefly", "pyrefly.toml", "a b", /pyrefly\.toml: TOML parse error/],
    ["mypy", "mypy.ini", "[mypy]\nplugins = gone\n", /mypy\.ini:2: Error importing plugin "gone"/],
  ])("%s cannot use its configuration", (_, name, text, words) => {
    expectFailure(check(project({ "a.py": "", [name]: text }), ["."]), words);
  });

  test.each([
    ["is killed", "import os; os.kill(os.getpid(), 9)", /mypy was ended by SIGKILL/],
    ["fails in silence", "import os; os._exit(1)", /mypy exited with 1 and no usable report/],
    ["prints something else", "import os; print('surprise', flush=True); os._exit(0)", /surprise/],
    ["raises", "raise RuntimeError('broken plugin')", /broken plugin/],
  ])("mypy %s", (_, plugin, words) => {
    const folder = project({ "src/a.py": "", "mypy.ini": "[mypy]\nplugins = plugin.py\n", "plugin.py": plugin });
    expectFailure(check(folder, ["src"]), words);
  });

  test("mypy is too old", () => {
    const folder = project({ "a.py": "" });
    support.makeEnvironment(path.join(folder, ".venv"));
    const pip = ["-m", "pip", "--python", ".venv", "install", "--quiet", "--no-compile", "mypy==1.10.1"];
    expect(run(folder, "python", pip).status).toBe(0);
    expectFailure(
      check(folder, ["a.py", "--checker", "mypy"]),
      /^protomerge: mypy 1\.10\.1 is too old: .* 1\.11 or newer\n$/,
    );
  });

  test.each(["pyproject.toml", "pyrightconfig.json"])("%s is UTF-16", (name) => {
    const folder = project({ "a.py": "", [name]: Buffer.from("\ufeff\r\n", "utf16le") });
    expectFailure(check(folder, ["."]), new RegExp(`^protomerge: ${name} is UTF-16LE, .*UTF-8\n$`));
  });

  test("mypy gives up on the project's layout", () => {
    expectFailure(check(project({ "x/m.py": "", "y/m.py": "" }), [".", "--checker", "mypy"]), /Duplicate module/);
  });

  test("an argument would edit the copy", () => {
    expectFailure(check(project({ "a.py": BAD }), [".", "--checker", "ty", "--", "--add-ignore"]), /run ty itself/);
  });

  test("ty cannot read one file, and its findings in the others are still shown", () => {
    const folder = project({
      "a.py": `${TRAITS}def f(x: Named & Aged) -> None:\n    x.nope\n`,
      "b.py": Buffer.from('# coding: latin-1\nx = "é"\n', "latin1"),
    });
    const { status, found, stderr } = check(folder, [".", "--checker", "ty"]);
    expect([status, found]).toEqual([2, ["a.py:9 missing-attribute", "b.py:1 io"]]);
    expect(stderr).toMatch(/^protomerge: ty exited with 2, so .*\nb\.py: Failed to read file/);
  });

  test("one checker fails, and the other's findings are still shown", () => {
    const result = check(project({ "a.py": BAD, "ty.toml": "", "pyrefly.toml": "a b" }), ["."]);
    expect([result.status, origins(result)]).toEqual([2, ["ty"]]);
  });
});

test("mypy's syntax error is the user's error, and its notes are none", () => {
  const folder = project({ "a.py": "def f(:\n" });
  expect(check(folder, [".", "--checker", "mypy"])).toMatchObject({
    status: 1,
    diagnostics: { 0: { rule: "syntax" } },
  });
  write(folder, { "a.py": "reveal_type(1)\n" });
  expect(check(folder, [".", "--checker", "mypy"])).toMatchObject({ status: 0, diagnostics: [{ severity: "note" }] });
});

test("findings outside Python files, and remarks, are kept", () => {
  const folder = project({ "a.py": "", "ty.toml": '[rules]\nzork = "warn"\n', "mypy.ini": "[mypy]\nzork = 1\n" });
  const { found, stderr } = check(folder, ["."]);
  expect(found).toEqual(["ty.toml:2 unknown-rule"]);
  expect(stderr).toContain("Unrecognized option: zork");
});

test("pyrefly without a configuration says why it finds so little", () => {
  expect(check(project({ "a.py": BAD }), [".", "--checker", "pyrefly"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^protomerge: pyrefly has no configuration, .*\[tool\.pyrefly\].*\nChecked .*\n$/),
  });
});

test.each([
  ["a repository", { ".git/HEAD": "" }, undefined, "backend/a.py"],
  ["a workspace without .git", {}, ".", "backend/a.py"],
  ["a submodule", { ".git/HEAD": "", "backend/.git": "" }, ".", "backend/a.py"],
  ["a checkout below the workspace", { "backend/.git/HEAD": "" }, ".", "a.py"],
])("GitHub annotations name paths from the root in %s", (_, files, workspace, name) => {
  const folder = project({ "backend/a.py": BAD, ...files });
  const env = { GITHUB_WORKSPACE: workspace && path.join(folder, workspace) };
  const args = ["check", ".", "--checker", "ty", "--format", "github"];
  expect(protomerge(path.join(folder, "backend"), args, env).stdout).toContain(`,file=${name},`);
});

test("arguments reach the checker as they are, with no shell", () => {
  const name = "$(touch hacked) a;b.py";
  const folder = project({ "src/a.py": "", [name]: BAD });
  expect(check(folder, ["src", "--checker", "ty", "--", name]).found).toEqual([`${name}:1 invalid-assignment`]);
  expect(fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith("hacked"))).toEqual([]);
});

test("long output survives a slow pipe", () => {
  const folder = project({ "a.py": BAD.repeat(5000) });
  const pipeline = '"$0" "$1" check . --checker ty --format json | (sleep 1; cat)';
  expect(JSON.parse(run(folder, "sh", ["-c", pipeline, process.execPath, COMMAND]).stdout)).toHaveLength(5000);
});

test("mypy's cache stays warm, and notices an edit of the same size and time", () => {
  const source = (type) => `from traits import *\ndef f(x: Named & Aged) -> ${type}:\n    return x.age\n`;
  const folder = project({ "traits.py": TRAITS, "a.py": source("str") });
  const again = (...args) => check(folder, [".", "--checker", "mypy", "--", ...args]);
  const cold = again();
  expect(cold.found).toEqual(["a.py:3 return-value"]);
  const warm = again("--verbose");
  expect(warm.diagnostics).toEqual(cold.diagnostics);
  expect(warm.stderr).toMatch(/Metadata fresh for a:/);

  const { atime, mtime } = fs.statSync(path.join(folder, "a.py"));
  write(folder, { "a.py": source("int") });
  fs.utimesSync(path.join(folder, "a.py"), atime, mtime);
  expect(again().found).toEqual([]);
});

test("deleted files and earlier output are not checked", () => {
  const folder = project({ "src/a.py": BAD, "src/b.py": BAD });
  protomerge(folder, ["src", "out"]);
  expect(check(folder, [".", "--checker", "ty"]).found).toHaveLength(2);
  fs.rmSync(path.join(folder, "src/b.py"));
  expect(check(folder, [".", "--checker", "ty"]).found).toEqual(["src/a.py:1 invalid-assignment"]);
});

describe("a running check", () => {
  let child;
  afterEach(() => child.kill("SIGTERM"));

  function start(cwd, args) {
    child = spawn(process.execPath, [COMMAND, "check", "--format", "json", ...args], { cwd, env: ENVIRONMENT });
    let output = "";
    child.stdout.setEncoding("utf8").on("data", (text) => (output += text));
    return () => output.match(/^\[(?:\]|[^]*?^\])$/gm)?.at(-1);
  }

  async function until(condition) {
    while (!condition()) {
      if (child.exitCode !== null) throw new Error(`protomerge exited with ${child.exitCode}`);
      await sleep(25);
    }
  }

  test("--watch follows code and settings, and always says what a fresh run says", async () => {
    const folder = project({
      "ty.toml": "",
      "src/traits.py": TRAITS,
      "src/a.py": "from traits import *\ndef f(x: Named & Aged) -> int:\n    return x.age\n",
    });
    const latest = start(folder, ["src", "--watch"]);
    const edits = [
      () => {},
      () => write(folder, { "src/traits.py": TRAITS.replace("age: int", "age: str") }),
      () => fs.renameSync(path.join(folder, "src/a.py"), path.join(folder, "src/b.py")),
      () => write(folder, { "ty.toml": '[rules]\ninvalid-return-type = "warn"\n' }),
      () => write(folder, { "src/c.py": "def g(x: Named &" }),
      () => fs.rmSync(path.join(folder, "src/traits.py")),
    ];
    for (const edit of edits) {
      const before = latest();
      edit();
      const copy = project();
      fs.cpSync(folder, copy, { recursive: true, filter: (file) => !file.includes(".protomerge_cache") });
      const fresh = check(copy, ["src"]).stdout.replaceAll(copy, folder).trim();
      expect(fresh).not.toBe(before);
      await until(() => latest() === fresh);
    }
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("--watch follows a package that is imported from elsewhere", async () => {
    const folder = project({
      "lib/numbers2.py": "one: int = 1\n",
      "app/ty.toml": '[environment]\nextra-paths = ["../lib"]\n',
      "app/a.py": "from numbers2 import one\nx: int = one\n",
    });
    const latest = start(path.join(folder, "app"), [".", "--watch"]);
    await until(() => latest() === "[]");
    write(folder, { "lib/numbers2.py": 'one: str = "1"\n' });
    await until(() => latest() !== "[]");
    expect(JSON.parse(latest())).toMatchObject([{ file: "a.py", line: 2 }]);
  });

  test("is not disturbed by another with other flags", async () => {
    const source = `from typing import Protocol
class A(Protocol):
    def m(self, a: int) -> int: ...
class B(Protocol):
    def m(self, a: str) -> int: ...
def f(a: A & B) -> None:
    a.m(1.0)
`;
    const folder = project({ "src/a.py": source, "mypy.ini": "[mypy]\nplugins = held.py\n" });
    const plugin = `import os, time
from mypy.plugin import Plugin
if not os.path.exists("${folder}/started"):
    open("${folder}/started", "w").close()
    while not os.path.exists("${folder}/go"):
        time.sleep(0.02)
def plugin(version): return Plugin
`;
    const printed = start(write(folder, { "held.py": plugin }), ["src", "--overlap", "merge"]);
    await until(() => fs.existsSync(path.join(folder, "started")));
    expect(check(folder, ["src"]).diagnostics).toMatchObject([{ rule: "conflicting-member" }]);
    write(folder, { go: "" });
    expect(await once(child, "close")).toEqual([1, null]);
    expect(JSON.parse(printed())).toContainEqual(expect.objectContaining({ line: 7, rule: "call-overload" }));
  });

  test.each([
    [["--watch"], 0],
    [[], 130],
  ])("Ctrl-C ends the checker and its children: %j", async (args, status) => {
    const folder = project({ "src/a.py": "", "mypy.ini": "[mypy]\nplugins = slow.py\n" });
    const record = path.join(folder, "pids");
    const plugin = `import os, subprocess
child = subprocess.Popen(["sleep", "600"])
with open("${record}.new", "w") as file:
    file.write(f"{os.getpid()},{child.pid}")
os.rename("${record}.new", "${record}")
child.wait()
`;
    start(write(folder, { "slow.py": plugin }), ["src", ...args]);
    await until(() => fs.existsSync(record));
    const living = () =>
      run(folder, "ps", ["-o", "stat=", "-p", fs.readFileSync(record, "utf8")]).stdout.match(/^[^Z\s]/gm) ?? [];
    expect(living()).toHaveLength(2);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([status, null]);
    expect(living()).toEqual([]);
  });
});
