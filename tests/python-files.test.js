// Which files count as Python, and which a glob chooses.
import { PYTHON } from "./support/python.js";
import { eventually, MODULE, succeeded, Workspace } from "./support/project.js";

const script = (line) => `#!${line}\n${MODULE}`;
const loweredIn = (space) => space.names("out").flatMap((name) => /^(.*)\.map$/.exec(name)?.[1] ?? []);

test("every kind of Python file is lowered, and no other", () => {
  const python = {
    "Stub.PYI": MODULE,
    "Tool.PY": MODULE,
    direct: script("/opt/venv/bin/python3.13 -u"),
    env: script("/usr/bin/env python\r"),
    inline: script("/usr/bin/env -S uv run --script"),
    wheel: script("python"),
    "window.pyw": MODULE,
  };
  const others = { NOTES: MODULE, shell: script("/opt/python/bin/bash"), "script.txt": script("python") };
  const space = new Workspace({ "in/empty": "" });
  for (const [name, text] of Object.entries({ ...python, ...others })) space.write({ [`in/${name}`]: text });
  space.lower();
  expect(loweredIn(space)).toEqual(Object.keys(python));
  expect(space.read("out/wheel")).toMatch(/^#!python\n/);
  succeeded(space.exec(PYTHON, ["out/env"]));
});

test("no module imports a generated class from a script", () => {
  const use = "from shapes import Filled, Shape\nstore: list[Shape & Filled] = []\n";
  const space = new Workspace({
    "in/shapes.py": "from typing import Protocol\nclass Shape: ...\nclass Filled(Protocol):\n    colour: str\n",
    "in/a": `#!python\n${use}`,
    "in/b.pyw": use,
    "in/z.py": use,
  });
  space.lower();
  for (const name of ["a", "b.pyw", "z.py"]) {
    expect(space.read(`out/${name}`)).not.toMatch(/(from|import) [ab]\b/);
    succeeded(space.exec(PYTHON, [`out/${name}`]));
  }
});

test("--watch follows a file that becomes a script, and its edits", async () => {
  const space = new Workspace({ "in/tool": MODULE });
  const running = space.start(["in", "out", "--watch"]);
  await eventually(() => expect(running.printed).toContain("Watching"));
  space.write({ "in/tool": script("python") });
  await eventually(() => expect(loweredIn(space)).toEqual(["tool"]));
  space.write({ "in/tool": script("python").replace("load", "save") });
  await eventually(() => expect(space.read("out/tool")).toMatch(/def save\(stream: \w+\)/));
});

test.each([
  [String.raw`gen\*.py`, ["[id].py", "gen/deep/b.py"]],
  [String.raw`.\gen\deep\ `.trim(), ["[id].py", "gen/a.py"]],
  [String.raw`\[id\].py`, ["gen/a.py", "gen/deep/b.py"]],
  ["[[]id].py", ["gen/a.py", "gen/deep/b.py"]],
])("--exclude %s", (glob, left) => {
  const space = new Workspace({ "in/gen/a.py": "", "in/gen/deep/b.py": "", "in/[id].py": "" });
  space.lower(["in", "out", "--exclude", glob]);
  expect(space.names("out")).toEqual(left);
});
