// The rule must fire exactly where Python fails on the source.
import fs from "node:fs";
import { lowerSource } from "../src/index.ts";
import { run, scratchFolder, succeeded, write } from "./support/project.js";

const PRELUDE = `import dataclasses, typing
from typing import *

@runtime_checkable
class A(Protocol):
    def a(self) -> None: ...
@runtime_checkable
class B(Protocol):
    def b(self) -> None: ...
T = TypeVar("T")
`;

// Every function is called, since the rule cannot know which will be.
const STATEMENTS = [
  "def f(x: $): ...",
  "def f(*x: $, **y: int) -> None: ...",
  "async def f() -> $: ...",
  "def f(x: list[$] | None): ...",
  "def f(x: Callable[[$], int]): ...",
  "def f(x: Annotated[$, 1 & 3]): ...",
  "def f():\n    def g(x: $): ...\nf()",
  "class C:\n    def f(self, x: $): ...",
  "x: $",
  "x: Final[$] = None",
  "class C:\n    x: $",
  "class C:\n    x: ClassVar[$]",
  "@dataclasses.dataclass\nclass C:\n    x: $",
  "class C(TypedDict):\n    x: $",
  "def f():\n    x: $ = None\nf()",
  "def f():\n    class C:\n        x: $\nf()",
  "class C:\n    def __init__(self):\n        self.x: $ = None\nC()",
  "class C: ...\nC.x: $ = None",
  "cast($, None)",
  "def f():\n    return typing.cast(list[$], None)\nf()",
  "(lambda: cast($, None))()",
  "assert_type(None, $)",
  "X = list[$]",
  "X: TypeAlias = $",
  "def f():\n    X: TypeAlias = $\nf()",
  "type X = $",
  "type X[U: $] = list[U]",
  'X = TypeAliasType("X", $)',
  'U = TypeVar("U", bound=$)',
  'U = TypeVar("U", int, $)',
  'U = TypeVar("U", default=$)',
  "def f[U: $](x: U): ...",
  "def f[U](x: U, y: $): ...",
  "class C[U = $]: ...",
  "class C(list[$]): ...",
  "list[$]()",
  'N = NamedTuple("N", [("x", $)])',
  'D = TypedDict("D", {"x": $})',
  "if TYPE_CHECKING:\n    X: TypeAlias = $",
  "if typing.TYPE_CHECKING:\n    def f(x: $): ...",
  "if TYPE_CHECKING:\n    pass\nelse:\n    def f(x: $): ...",
  "if not TYPE_CHECKING:\n    pass\nelse:\n    def f(x: $): ...",
  "@overload\ndef f(x: $) -> int: ...\n@overload\ndef f(x: int) -> int: ...\ndef f(x): ...",
];

const UNQUOTABLE = [
  "X = A & B",
  "class C(A & B): ...",
  "isinstance(1, A & B)",
  "issubclass(int, (str, A & B))",
  "def f(x: T & A) -> T: ...",
  "def f(x: T) -> T & A: ...",
  'def f(x: "A" & B): ...',
  'def f(x: list["A & B"] | A & B): ...',
  "x = 6 & 3",
  "def f(x):\n    # type: (A & B) -> None\n    ...",
  "from typing_protocol_intersection import ProtocolIntersection\ndef f(x: ProtocolIntersection[A, B]): ...",
  "from typing_protocol_intersection import ProtocolIntersection\ndef f(x: ProtocolIntersection[A, B & Sized]): ...",
  "if TYPE_CHECKING:\n    from ty_extensions import Intersection\ndef f(x: Intersection[A, B]): ...",
  'if TYPE_CHECKING:\n    from ty_extensions import Intersection\ndef f(x: "Intersection[A, B]"): ...',
];

/** Stands for the marker's package, which a user of it has installed. */
const MARKER = "class ProtocolIntersection:\n    def __class_getitem__(cls, operands): return cls\n";

const RUNNER = `
import json, sys
def fails(text):
    try:
        exec(compile(text, "source", "exec", dont_inherit=True), {"__name__": "__main__"})
    except (TypeError, NameError):
        return True
    return False
json.dump([fails(text) for text in json.load(sys.stdin)], sys.stdout)
`;

const folder = write(scratchFolder(), { "typing_protocol_intersection.py": MARKER });
afterAll(() => fs.rmSync(folder, { recursive: true }));

const failures = (texts) =>
  JSON.parse(succeeded(run(folder, "python", ["-B", "-c", RUNNER], {}, { input: JSON.stringify(texts) })).stdout);

const findingsIn = (text, options) =>
  lowerSource(text, { severities: { "fails-unlowered": "error" }, ...options }).diagnostics.filter(
    ({ rule }) => rule === "fails-unlowered",
  );

/** Each fix here is one edit within a line. */
function applied({ edits: [{ line, column, endColumn, text }] }, source) {
  const lines = source.split("\n");
  return lines
    .with(line - 1, lines[line - 1].slice(0, column - 1) + text + lines[line - 1].slice(endColumn - 1))
    .join("\n");
}

const bodies = [
  ...["A & B", '"A & B"'].flatMap((type) => STATEMENTS.map((statement) => statement.replace("$", type))),
  ...UNQUOTABLE,
];

test.each(["", "from __future__ import annotations\n"])("it fires where Python fails, after %j", (header) => {
  const texts = bodies.map((body) => `${header}${PRELUDE}${body}\n`);
  const fails = failures(texts);
  expect(new Set(fails)).toEqual(new Set([true, false]));
  const verdicts = bodies.map((body, index) => ({
    body,
    fails: fails[index],
    fires: findingsIn(texts[index]).length > 0,
  }));
  expect(verdicts.filter(({ fails, fires }) => fails !== fires)).toEqual([]);
});

test("a source runs once its fixes are applied", () => {
  const fixed = bodies.flatMap((body) => {
    const text = `${PRELUDE}${body}\n`;
    const [finding] = findingsIn(text);
    return finding?.fix ? [applied(finding.fix, text)] : [];
  });
  expect(fixed.length).toBeGreaterThan(STATEMENTS.length / 2);
  const fails = failures(fixed);
  expect(fixed.filter((text, index) => fails[index] || findingsIn(text).length > 0)).toEqual([]);
});

test("annotations are not reported for Python 3.14, which defers them, nor in stubs", () => {
  const text = `${PRELUDE}def f(x: A & B): ...\nX: TypeAlias = A & B\n`;
  expect(findingsIn(text)).toHaveLength(2);
  expect(findingsIn(text, { pythonVersion: "3.14" })).toMatchObject([{ line: text.split("\n").length - 1 }]);
  expect(findingsIn(text, { fileName: "source.pyi" })).toEqual([]);
});
