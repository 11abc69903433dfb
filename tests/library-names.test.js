// The names of generated classes, where people read them.
import { lowerSource } from "../src/index.ts";
import { Workspace } from "./support/project.js";
import { PYTHON } from "./support/python.js";

const HEAD = `from collections.abc import Callable, Hashable, Iterable, Sized
from typing import Literal, Protocol, TypeVar
T = TypeVar("T")
class Widget: ...
class Button(Widget):
    def __len__(self) -> int: return 0
class Box[X]: ...
class _Größe(Protocol):
    size: int
`;

/** The generated names that stand in the user's own annotations. */
function namesIn(body) {
  const annotations = lowerSource(HEAD + body, { library: true }).code.match(/^(?:\w|def \w\(x): .*/gm);
  return [...new Set(annotations.join().match(/(?<![\w.])_\p{ID_Continue}+/gu))];
}

test.each([
  ["x: Sized & Hashable", ["_Hashable_and_Sized"]],
  ["x: Hashable & Sized", ["_Hashable_and_Sized"]],
  ["x: Iterable[int] & Sized\ny: Sized & Iterable[str]", ["_Iterable_and_Sized"]],
  ["x: Sized & _Größe", ["_Größe_and_Sized"]],
  ["x: Callable[[int], str] & Sized", ["_Callable_int_str_and_Sized"]],
  ["x: Box[int] & Sized\ny: Box[str] & Sized", ["_Box_int_and_Sized", "_Box_str_and_Sized"]],
  ["def f(x: Sized & Widget) -> None: ...", ["_Widget_and_Sized"]],
  ["def f(x: Sized & T, y: T) -> T: ...", expect.arrayContaining(["_T_and_Sized"])],
  ["x: list[Sized & Widget]", ["_Widget_and_Sized"]],
  [`x: Callable[[Literal["${"long ".repeat(20)}"]], str] & Sized`, ["_Callable_and_Sized"]],
])("in a library, %j gives %j", (body, names) => {
  expect(namesIn(body)).toEqual(names);
});

test("a new intersection renames no other", () => {
  const body = "x: Sized & Hashable\ny: list[Widget & Sized]\ndef f(x: Widget & Sized) -> None: ...\n";
  const added = "a: Iterable[int] & Sized\nb: Hashable & Sized\ndef g(x: Box[int] & Sized) -> None: ...\n";
  expect(namesIn(added + body)).toEqual(expect.arrayContaining(namesIn(body)));
});

test("a name of the user's is left to them", () => {
  expect(namesIn("_Hashable_and_Sized = 1\nx: Sized & Hashable")).toEqual(["_Hashable_and_Sized2"]);
});

test("the flag and the setting choose the style, in a library or outside", () => {
  const space = new Workspace({ "in/a.py": `${HEAD}x: Sized & Hashable\n` });
  const nameWith = (...flags) => (space.lower(["in", "out", ...flags]), /^x: (.*)/m.exec(space.read("out/a.py"))[1]);
  expect([nameWith(), nameWith("--names", "readable")]).toEqual(["_Anon_1", "_Hashable_and_Sized"]);
  expect(nameWith("--library", "--names", "numbered")).toBe("_Anon_1");
  space.write({ "pyproject.toml": '[tool.protomerge]\nnames = "readable"\n' });
  expect(nameWith()).toBe("_Hashable_and_Sized");
});

test("outside a library, no schema or validation error shows a numbered name", () => {
  const space = new Workspace({
    "in/parts.py": `from typing import TypedDict
from pydantic import BaseModel
class Base(BaseModel, arbitrary_types_allowed=True): ...
class HasId(TypedDict):
    id: int
class HasName(TypedDict):
    name: str
class Widget: ...
`,
    "in/main.py": `from collections.abc import Hashable, Sized
from parts import Base, HasId, HasName, Widget
Row = HasId & HasName
def earlier(key: Hashable & Sized) -> None: ...
class Page(Base):
    rows: list[Row]
class Shelf(Base):
    key: Hashable & Sized
    widget: Widget & Sized
print(Page.model_json_schema())
try:
    Shelf(key=1, widget=1)
except ValueError as error:
    print(error)
`,
  });
  space.lower(["in", "out", "--target", "run", "--python", PYTHON]);
  const { stdout } = space.exec(PYTHON, ["out/main.py"]);
  expect(stdout).toMatch(/_HasId_and_HasName[^]*_Hashable_and_Sized[^]*Widget/);
  expect(stdout).not.toContain("_Anon");
});
