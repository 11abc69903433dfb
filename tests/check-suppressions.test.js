// `check` drops what protomerge's own suppression comments cause or fail to stop, and nothing else.
import { check, CHECKERS, project } from "./support/checking.js";

const SILENCED = `from typing import Protocol

class A(Protocol):
    x: int
    def m(self) -> int: ...

class B(Protocol):
    x: str
    def m(self, a: int) -> str: ...

def f(v: A & B) -> None: ...  # protomerge: ignore[conflicting-member]
`;
const NARROWED = `from typing import Protocol

class Order:
    paid_at: float | None = None

class Paid(Protocol):
    paid_at: float

def receipt(order: Order & Paid) -> float:
    return order.paid_at
`;
const COPIED = "# type: ignore[misc, unused-ignore]  # pyright: ignore[reportGeneralTypeIssues]";
const PICKY = {
  "pyrightconfig.json": '{ "reportUnnecessaryTypeIgnoreComment": true }',
  "mypy.ini": "[mypy]\nstrict = True\n",
  "ty.toml": '[rules]\nunused-type-ignore-comment = "error"\n',
  "pyrefly.toml": '[errors]\nunused-type-ignore = "error"\n',
};

test.each(CHECKERS)("%s passes a silenced conflict and a narrowed attribute", (checker) => {
  const folder = project({ ...PICKY, "a.py": SILENCED, "b.py": NARROWED });
  expect(check(folder, [".", "--checker", checker])).toMatchObject({ status: 0, found: [] });
});

test("pyrefly passes them when it ignores `type: ignore`", () => {
  const folder = project({ "pyrefly.toml": 'enabled-ignores = ["pyrefly"]\n', "a.py": SILENCED, "b.py": NARROWED });
  expect(check(folder, ["."])).toMatchObject({ status: 0, found: [] });
});

test("the same comment on the user's own lines is reported", () => {
  const source = `${SILENCED}y = 1  ${COPIED}\nz: "A & B"  # protomerge: ignore  ${COPIED}\n`;
  const { status, diagnostics } = check(project({ ...PICKY, "a.py": source }), [".", "--checker", "pyright"]);
  expect([status, new Set(diagnostics.map(({ line }) => line))]).toEqual([1, new Set([12, 13])]);
});

test("another finding on a generated line with the comment is kept", () => {
  const folder = project({ "b.py": NARROWED });
  const { found } = check(folder, [".", "--checker", "mypy", "--", "--enable-error-code", "mutable-override"]);
  expect(found).toEqual(["b.py:9 mutable-override"]);
});

test.each(["mypy", "pyright"])("%s asks for no `@override` on a generated member", (checker) => {
  const folder = project({
    "mypy.ini": "[mypy]\nenable_error_code = explicit-override\n",
    "pyrightconfig.json": '{ "reportImplicitOverride": true }',
    "b.py": NARROWED,
  });
  expect(check(folder, [".", "--checker", checker])).toMatchObject({ status: 0, found: [] });
});

test.each([
  ["pyright", [], 0],
  ["pyright", ["--warnings"], 1],
  ["ty", ["--warn", "unused-type-ignore-comment"], 1],
  ["ty", ["--warn", "unused-type-ignore-comment", "--exit-zero-on-warning"], 0],
])("a remaining warning fails %s %j only as it would alone", (checker, args, status) => {
  const warning = checker === "ty" ? "y = 1  # type: ignore\n" : "1 == 2\n";
  const folder = project({ ...PICKY, "b.py": NARROWED + warning });
  expect(check(folder, [".", "--checker", checker, "--", ...args])).toMatchObject({
    status,
    diagnostics: [{ severity: "warning" }],
  });
});

test("basedpyright's defaults find no fault with generated code, and still do with the user's", () => {
  const folder = project({
    "pyproject.toml": "[tool.basedpyright]\n",
    "app/__init__.py": "",
    "app/parts.py": `class Wheel: ...\nclass Spare: ...\ndef spares() -> list[Wheel & Spare]:\n    return []\n`,
    "app/car.py": `from collections.abc import Hashable, Sized
from .parts import Spare, Wheel, spares
boot: list[Wheel & Spare] = spares()
def fit(wheel: Wheel & Spare, count: int & Hashable, unused: int) -> object:
    return wheel, count
`,
    "app/hen.py": "from collections.abc import Hashable\nfrom .egg import laid\nhatched: int & Hashable = laid\n",
    "app/egg.py": "from . import hen\nlaid: int = id(hen)\n",
  });
  expect(check(folder, ["."]).found).toEqual([
    "app/car.py:1 reportUnusedImport",
    "app/car.py:4 reportUnusedParameter",
    "app/egg.py:1 reportImportCycles",
  ]);
});
