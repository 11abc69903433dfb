// A lowered library passes the tools that its author runs, as it would with protocols merged by hand.
import path from "node:path";
import { project, protomerge, run, write } from "./support/checking.js";
import { succeeded } from "./support/project.js";

const BASE = `from collections.abc import Callable, Hashable, Iterable, Sized
from typing import Protocol, TypeAlias, TypedDict, TypeVar

_T_co = TypeVar("_T_co", covariant=True)

class Named(Protocol):
    name: str
class HasId(TypedDict):
    id: int
class HasName(TypedDict):
    name: str
class Widget: ...

Key: TypeAlias = Hashable & Sized
Batch: TypeAlias = Iterable[_T_co] & Sized

def keep(item: Named & Sized) -> Iterable[int] & Named: ...
def call(back: Callable[[int], str] & Named) -> HasId & HasName: ...
def show(widget: Widget & Named) -> None: ...
`;
const CLIENT = `from collections.abc import Callable, Sized
from typing_protocol_intersection import ProtocolIntersection
from .base import Key, Named as Named

def more(key: Key & Named, back: ProtocolIntersection[Callable[[], int], Sized]) -> None: ...
`;
/** What a stub package describes: the same names, with no types. */
const UNTYPED = {
  "lib/__init__.py": "from .base import Named\ndef more(key, back): ...\n",
  "lib/base.py": `${BASE.slice(0, BASE.indexOf("Key:"))}
class Key(Hashable, Sized, Protocol): ...
class Batch(Iterable[_T_co], Sized, Protocol[_T_co]): ...
def keep(item): ...
def call(back): ...
def show(widget): ...
`,
};

function lowered(suffixes) {
  const files = suffixes.flatMap((suffix) => [
    [`in/lib/__init__${suffix}`, CLIENT],
    [`in/lib/base${suffix}`, BASE],
  ]);
  const folder = project({ ...Object.fromEntries(files), "in/lib/py.typed": "" });
  succeeded(protomerge(folder, ["in", "out", "--library", "--target", "run", "--no-source-maps"]));
  return folder;
}

describe.each([
  ["stubs of untyped code", [".pyi"], "untyped", ["--strict-type-check-only"]],
  ["inline types", [".py"], "out", []],
  ["stubs beside inline types", [".py", ".pyi"], "out", []],
])("%s", (_, suffixes, runtime, flags) => {
  let folder;
  beforeAll(() => {
    folder = lowered(suffixes);
    write(path.join(folder, "untyped"), UNTYPED);
    write(folder, { "mypy.ini": "[mypy]\ndisable_error_code = empty-body\n" });
  });
  const clean = { status: 0, stdout: "" };

  test("pass stubtest", () => {
    const args = ["--concise", "--mypy-config-file", "mypy.ini", ...flags, "lib"];
    expect(run(folder, "stubtest", args, { MYPYPATH: "out", PYTHONPATH: runtime })).toMatchObject(clean);
  });

  test("pass ruff's rules for stubs and unused imports", () => {
    const args = ["check", "--isolated", "--no-cache", "--quiet", "--select", "PYI,F401", "out"];
    expect(run(folder, "ruff", args)).toMatchObject(clean);
  });

  test("are complete for pyright --verifytypes", () => {
    const args = ["--verifytypes", "lib", "--ignoreexternal"];
    expect(run(folder, "pyright", args, { PYTHONPATH: path.join(folder, "out") })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("score: 100%"),
    });
  });
});
