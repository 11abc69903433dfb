// `protomerge run`, as a stand-in for `python`. run-fastapi.test.js has pytest, coverage and a server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { makeEnvironment } from "./support/checking.js";
import { COMMAND, ENVIRONMENT, eventually, FAULTY, MODULE, succeeded, Workspace, write } from "./support/project.js";

const MEAN = `from collections.abc import Iterable, Sized
import warnings

def mean(é: str, values: Iterable[float] & Sized) -> float: return sum(values) / len(values)

def old(values: Iterable[int] & Sized) -> None:
    warnings.warn("old")
`;
const KEYED = "from typing import Hashable, Sized\nKey = Sized & Hashable\n";
const env = { PYTHONDONTWRITEBYTECODE: undefined };

const printed = (space, args, options) => succeeded(space.run(["run", ...args], { env, ...options })).stdout;

describe.each(["3.9", "3.13"])("on Python %s", (version) => {
  const python = findPython(version);
  const own = ["run", "--python", python];

  test("a script sees what it sees under python", () => {
    const report = `import sys
print(sys.argv, sys.path, __name__, __file__, __spec__, __package__, type(__loader__), input())
exec(compile("def f(x: Missing): ...", "<text>", "exec"))
sys.exit(7)
`;
    const future = "from __future__ import annotations\n";
    const space = new Workspace({ "tools/app.py": future + report });
    const args = ["-W", "error", "-uX", "utf8", "tools/app.py", "--help", "", "a b", "--", "-m"];
    const options = { input: "typed\n", env: { PYTHONPATH: ":lib" } };
    const plain = space.exec(python, args, options);
    space.write({ "tools/app.py": future + KEYED + report });
    expect(plain.status).toBe(7);
    expect(space.run([...own, ...args], options)).toEqual(plain);
  });

  test("tracebacks and warnings are those of the same text without intersections, cold and warm", () => {
    const app = `${KEYED}import stats\nstats.old([])\npattern = "\\d"\nstats.mean("", [])\n`;
    const space = new Workspace({ "app.py": app.replace("&", ","), "stats.py": MEAN.replaceAll("& Sized", "       ") });
    const plain = space.exec(python, ["-B", "-Wdefault", "app.py"]);
    space.write({ "app.py": app, "stats.py": MEAN });
    const stderr = plain.stderr.replace("[float]        ", "[float] & Sized");
    expect(stderr).toMatch(/app\.py:5: .*invalid escape[^]*stats\.py:7: UserWarning[^]*stats\.py", line 4/);
    expect(space.run([...own, "-Wdefault", "app.py"], { env })).toEqual({ ...plain, stderr });
    const afterCompiling = stderr.replace(/^.*invalid escape.*\n.*\n/, "");
    expect(space.run([...own, "-Wdefault", "app.py"], { env }).stderr).toBe(afterCompiling);
  });

  test("child processes are served, and see edits and new files", () => {
    const space = new Workspace({
      "stats.py": MEAN,
      "worker.py": `${KEYED}import stats\nprint(stats.mean("", [1, 3]), flush=True)\n`,
      "app.py": `${KEYED}import importlib, multiprocessing, pathlib, subprocess, sys
import stats

def work(key: Key) -> float:
    return stats.mean("", key)

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(work, [(2, 4)]), flush=True)
    subprocess.run([sys.executable, "worker.py"], check=True)
    file = pathlib.Path("stats.py")
    file.write_bytes(file.read_bytes().replace(b") / len", b") * len"))
    subprocess.run([sys.executable, "worker.py"], check=True)
    print(importlib.reload(stats).mean("", [5, 5]))
    pathlib.Path("new.py").write_text(${JSON.stringify(KEYED)})
    importlib.invalidate_caches()
    import new
`,
    });
    expect(printed(space, [...own.slice(1), "app.py"])).toBe("3.0\n2.0\n8\n20\n");
  });

  test("pdb stops once at a breakpoint, and steps by the source's lines", () => {
    const space = new Workspace({ "app.py": `${MEAN}\nold([])\n` });
    const shown = printed(space, [...own.slice(1), "-m", "pdb", "app.py"], { input: "b 7\nc\nup\nc\nq\n" });
    const stops = [...shown.matchAll(/app\.py\((\d+)\)/g)].map(([, line]) => Number(line));
    expect(stops).toEqual([1, 7, 9, 1]);
  });

  test("its bytecode and plain Python's never meet", () => {
    const space = new Workspace({ "keys.py": KEYED });
    const plainly = () => space.exec(python, ["-c", "import keys"], { env }).stderr;
    expect(plainly()).toContain("TypeError");
    const before = space.tree("__pycache__");
    for (const flags of [[], ["--no-cache"]]) printed(space, [...own.slice(1), ...flags, "-c", "import keys"]);
    printed(space, [...own.slice(1), "-m", "compileall", "-f", "keys.py"]);
    expect(space.tree("__pycache__")).toEqual(before);
    expect(plainly()).toContain("TypeError");
  });

  test("an error stops the import of its module, with a code frame, and nothing else", () => {
    const space = new Workspace({ "bad.py": FAULTY, "good.py": KEYED, "typo.py": `${KEYED}def (\n` });
    expect(space.run([...own, "good.py"])).toEqual({ status: 0, stdout: "", stderr: "" });
    for (const args of [["bad.py"], ["-m", "bad"], ["-c", "try: import bad\nexcept ImportError: pass"]]) {
      const { status, stderr } = space.run([...own, ...args]);
      expect(stderr).toMatch(/error\[unresolved-operand\].*\n --> bad\.py:2:18\n.*\n2 \| def load.*\n +\| +\^+\n/);
      expect(status).toBe(1);
    }
    expect(space.run([...own, "typo.py"])).toEqual(space.exec(python, ["typo.py"]));
  });
});

describe("finds the user's code", () => {
  test("in the configured input, from any folder of the project, and leaves out what is excluded", () => {
    const space = new Workspace({
      "pyproject.toml": '[tool.protomerge]\ninput = "lib"\nexclude = ["raw.py"]\nseverity.fails-unlowered = "error"\n',
      "lib/keys.py": KEYED,
      "lib/raw.py": KEYED,
      "tools/use": "from keys import Key\nfrom typing import Iterable\nprint((Key & Iterable[int]).__module__)\n",
    });
    expect(printed(space, ["use"], { cwd: "tools" })).toBe("__main__\n");
    expect(space.run(["run", "-m", "raw"]).stderr).toContain("TypeError");
  });

  test("in editable installs, on PYTHONPATH and behind links, and keeps the environment's sitecustomize", () => {
    const space = new Workspace({
      "app/main.py": "import edited, listed, linked.keys, sitecustomize\nprint(sitecustomize.MARK)\n",
      "app/linked": { link: "../elsewhere" },
      "elsewhere/keys.py": KEYED,
      "sibling/src/edited.py": KEYED,
      "more/listed.py": KEYED,
    });
    write(makeEnvironment(space.path("app/.venv")), {
      "sibling.pth": space.path("sibling/src"),
      "sitecustomize.py": "MARK = 'own'\n",
    });
    expect(printed(space, ["main.py"], { cwd: "app", env: { PYTHONPATH: "../more" } })).toBe("own\n");
  });

  test("below a home folder, without reading all of that", () => {
    const space = new Workspace({ "setup.cfg": "", "keys.py": KEYED, "other/keys.py": KEYED });
    space.write({ "trial/app.py": "import helper\n", "trial/helper.py": KEYED });
    const options = { env: { HOME: space.root } };
    printed(space, ["trial/app.py"], options);
    printed(space, ["-m", "app"], { ...options, cwd: "trial" });
    printed(space, ["-m", "keys"], options);
    expect(space.run(["run", "-m", "other.keys"], options).stderr).toContain("TypeError");
  });

  test("in any encoding, beside modules named like the standard library's, and while `open` is mocked", () => {
    const space = new Workspace({
      "latin.py": Buffer.from(`# coding: cp1252\n${KEYED}word = "\xe9"\n`.replaceAll("\n", "\r\n"), "latin1"),
      "marked.py": `\uFEFF${KEYED}word = "😀"; Other = Hashable & Sized`,
      "own/ast.py": KEYED,
      "own/json.py": KEYED,
      "own/app.py": "import ast, json\nprint(ast.Key is not None, json.Key is not None)\n",
    });
    const program = "from unittest import mock\nwith mock.patch('builtins.open'): import latin, marked\n";
    expect(printed(space, ["-c", `${program}print(ascii(latin.word + marked.word))`])).toBe("'\\xe9\\U0001f600'\n");
    expect(printed(space, ["own/app.py"])).toBe("True True\n");
  });
});

test("an edit to one module reaches the bytecode of another", () => {
  const traits = "from typing import Protocol\nclass Box: ...\nclass Named(Protocol):\n    name: str\n";
  const app = "from traits import *\nbox = Box()\nbox.name = ''\nprint(isinstance(box, Box & Named))\n";
  const space = new Workspace({ "traits.py": traits, "app.py": app });
  expect(printed(space, ["app.py"])).toBe("True\n");
  space.write({ "traits.py": traits.replace("name:", "title:") });
  expect(printed(space, ["app.py"])).toBe("False\n");
  expect(space.names(".protomerge_cache").filter((name) => name.endsWith(".pyc"))).toHaveLength(1);
});

test("--no-cache writes nothing, and a run may start another", () => {
  const space = new Workspace({ "keys.py": KEYED });
  const inner = JSON.stringify([process.execPath, COMMAND, "run", "--no-cache", "keys.py"]);
  printed(space, ["--no-cache", "-c", `import keys, subprocess; subprocess.run(${inner}, check=True)`]);
  expect(space.names(".")).toEqual(["keys.py"]);
});

describe("signals", () => {
  const COUNTING = `${KEYED}import signal, time
for number in (signal.SIGINT, signal.SIGUSR1):
    signal.signal(number, lambda number, _: print(signal.Signals(number).name, flush=True))
print("ready", flush=True)
time.sleep(60)
print("left behind")
`;

  test("arrive once, whether sent to the process or to its group, and end the command as they end Python", async () => {
    const { root } = new Workspace({ "app.py": COUNTING });
    const child = spawn(process.execPath, [COMMAND, "run", "app.py"], { cwd: root, env: ENVIRONMENT, detached: true });
    const ended = once(child, "close");
    let [seen, expected] = ["", "ready\n"];
    child.stdout.on("data", (data) => (seen += data));
    try {
      await eventually(() => expect(seen).toBe(expected));
      for (const signal of ["SIGINT", "SIGUSR1"])
        for (const target of [-child.pid, child.pid]) {
          process.kill(target, signal);
          expected += `${signal}\n`;
          await eventually(() => expect(seen).toBe(expected));
        }
    } finally {
      child.kill("SIGTERM");
    }
    expect([await ended, seen]).toEqual([[null, "SIGTERM"], expected]);
  });

  test("SIGKILL leaves no Python behind", async () => {
    const running = new Workspace({ "app.py": COUNTING }).start(["run", "app.py"]);
    await eventually(() => expect(running.printed).toBe("ready\n"));
    running.child.kill("SIGKILL");
    // It resolves only when every process that holds the pipes is gone.
    await running.exited;
    expect(running.printed).toBe("ready\n");
  });
});

describe("the command line", () => {
  test("`run OUT` lowers a folder named run, which keeps no script from running", () => {
    const space = new Workspace({ "run/streams.py": MODULE, "app.py": "print('ran')\n" });
    for (const args of [
      ["run", "out"],
      ["--target", "run", "run", "out"],
      ["run", "--no-cache", "out", "--force"],
    ])
      expect(space.lower(args).stdout).toMatch(/^Lowered 1 of 1 file into out/);
    for (const args of [["app.py"], ["-m", "app"], ["-mapp"], ["--python-version", "3.9", "--", "app.py"]])
      expect(printed(space, args)).toBe("ran\n");
    expect(printed(space, [], { input: "import run.streams, app" })).toBe("ran\n");
  });

  test("refuses what it cannot serve", () => {
    const space = new Workspace({ "app.py": KEYED });
    space.expectRefusal(["run", "-uI", "app.py"], /with -I, Python would not load the hook/);
    space.expectRefusal(["run", "pytest"], /the script pytest does not exist; to run a module, write -m pytest/);
    space.expectRefusal(["run", "--watch", "app.py"], /--watch does not apply to this command/);
    space.expectRefusal(["run", "--python", path.join("no", "python"), "app.py"], /does not exist/);
  });
});
