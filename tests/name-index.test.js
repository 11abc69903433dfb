// A project is searched for the names of its adding functions. Every real rename must be followed, and no other.
import { Engine } from "../src/engine.ts";
import { DiskHost } from "../src/input/disk-host.ts";
import { resolveOptions, settingsFor } from "../src/config/options.ts";
import { project } from "./support/checking.js";

const STAMPS = `from typing import Protocol, TypeVar, cast

T = TypeVar("T")

class Stamped(Protocol):
    stamp: int

def stamped(value: T) -> T & Stamped:
    return cast(T & Stamped, value)

class Stamper:
    def __call__(self, value: T) -> T & Stamped:
        return cast(T & Stamped, value)
`;

function engineFor(modules) {
  const files = { "stamps.py": STAMPS, ...modules };
  const input = project(files);
  const paths = Object.keys(files).map((name) => `${input}/${name}`);
  return { engine: new Engine(new DiskHost(), settingsFor(resolveOptions({ input })), paths), input };
}

test.each([
  ["from stamps import stamped as mark", "from middle import mark\nx = mark(1)"],
  ["import stamps\nfirst = stamps.stamped\nmark = first", "import middle\nx = middle.mark(1)"],
  ["from stamps import Stamper\nfirst = Stamper()\nmark = first", "from middle import mark as last\nx = last(1)"],
  ["", "import stamps\ndef f():\n    first = stamps.stamped\n    mark = first\n    x = mark(1)"],
  ["", "def f():\n    from stamps import stamped as mark\n    x = mark(1)"],
  ["", "from stamps import Stamper\ndef f(first: Stamper):\n    mark = first\n    x = mark(1)"],
  [
    "from stamps import Stamper\nclass Desk:\n    def fit(self, mark: Stamper):\n        self.mark = mark",
    "from middle import Desk\nx = Desk().mark(1)",
  ],
  [
    "from stamps import Stamper\nclass Desk:\n    def __init__(self, given: Stamper):\n        self.mark = given",
    "from middle import Desk\ndef f(desk: Desk):\n    x = desk.mark(1)",
  ],
  [
    "from stamps import Stamper\nclass Desk:\n    @property\n    def mark(self) -> Stamper: ...",
    "from middle import Desk\nx = Desk().mark(1)",
  ],
  [
    "import typing, stamps\nclass Desk:\n    mark: typing.ClassVar[stamps.Stamper]",
    "from middle import Desk\nx = Desk().mark(1)",
  ],
  ["from stamps import Stamper as S\ndef make() -> S: ...", "from middle import make\nmark = make()\nx = mark(1)"],
  ["from stamps import Stamper\ndef make() -> Stamper: ...", "from middle import make\nx = make()(1)"],
])("a call is narrowed under another name: %j, %j", (middle, user) => {
  const { engine, input } = engineFor({ "middle.py": `${middle}\n`, "user.py": `${user}\n` });
  const { output, diagnostics } = engine.lower(`${input}/user.py`);
  expect(diagnostics).toEqual([]);
  expect(output.code).toMatch(/x = .*_is_Stamped/);
});

test.each([
  "# Anything stamped as mark is kept.",
  '"""\nmark = stamped\n"""',
  "with stamped as mark: pass",
  "stamped = 1\nmark = stamped",
  "import os\nmark = os.stamped",
  "class Stamper: ...\nmark = Stamper()",
  "from stamps import stamped\ndef f():\n    mark = stamped",
  "from stamps import Stamper\ndef f(mark: Stamper): ...",
  "# An Intersection as mark.",
])("no other file is read for a name that cannot reach it: %j", (middle) => {
  const { engine, input } = engineFor({ "middle.py": `${middle}\n`, "other.py": "mark = print\nmark(1)\n" });
  expect([engine.mayChange(`${input}/middle.py`), engine.mayChange(`${input}/other.py`)]).toEqual([true, false]);
});

describe("an adding method with a common name", () => {
  const lowered = (body) => {
    const method = `${STAMPS}\n    def get(self, value: T) -> T & Stamped: ...\n`;
    const { engine, input } = engineFor({
      "stamps.py": method,
      "user.py": `from stamps import Stamper\ndef f(a, *b, s: list[Stamper], **c):\n    ${body}\n`,
    });
    return engine.lower(`${input}/user.py`);
  };

  test.each([
    "x = c.get(1)",
    "x = {}.get(1)",
    "d = {1: 2}; d = {}; x = d.get(1)",
    'f"{c.get(1)=}"',
    "x = (a or s[0]).get(1, 2)",
    "x = a.get(1)",
    "d: Any = {}; x = d.get(1)",
    "[c.get(1) for c in a]",
  ])("is not the one in %j", (body) => expect(lowered(body).output).toBeUndefined());

  test("is not the one in a module that cannot know its class", () => {
    const stamps = `${STAMPS}\n    def get(self, value: T) -> T & Stamped: ...\n    other: "Stamper"\n`;
    const user = "def f(a):\n    x = a.other.get(1)\n";
    const { engine, input } = engineFor({ "stamps.py": stamps, "far.py": user, "near.py": `import stamps\n${user}` });
    expect(["far", "near"].map((name) => Boolean(engine.lower(`${input}/${name}.py`).output))).toEqual([false, true]);
  });

  test.each([
    "x = (a or s[0]).get(1)",
    "x = (a or s[0]).get(*b)",
    "c = a or s[0]; x = c.get(1)",
    "[c.get(1) for c in a or s]",
  ])("may be the one in %j", (body) => expect(lowered(body).output.code).toContain("_get_adds("));
});

describe("a function whose arguments are converted", () => {
  const STORE = `from stamps import Stamped
def keep[T](into: list[T], note: T & Stamped) -> None: ...
class Drawer:
    def add[T](self, into: list[T], note: T & Stamped) -> None: ...
`;
  const engineWith = (user) => engineFor({ "store.py": STORE, "user.py": `${user}\n` });

  test.each([
    "from store import keep\nkeep([], x)",
    "from store import keep\n(keep) (\n    [], x)",
    "from store import keep as hold\nhold([], x)",
    "import store\nhold = store.keep  # shorter\nhold([], x)",
    "import store\nclass Box(store.Drawer): ...\nBox().add([], x)",
  ])("is found in %j", (user) => {
    const { engine, input } = engineWith(`from stamps import Stamped\nx: Stamped\n${user}`);
    expect(engine.lower(`${input}/user.py`).output.code).toContain(" in (x,)");
  });

  test.each(["keep = 1\nprint(keep, 2)", "# We keep and add notes.", "x.add()"])("is not sought in %j", (user) => {
    const { engine, input } = engineWith(user);
    expect(engine.mayChange(`${input}/user.py`)).toBe(false);
  });
});
