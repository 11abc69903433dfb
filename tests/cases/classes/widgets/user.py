import io
from collections.abc import Callable, Hashable, Sized
from typing import Protocol, assert_type

from .base import Audited, Box, Clicks, Control, Panel, Widget, Window, adopt, code_of, press_all, review, subclasses, unbox


class Label(Widget):
    def draw(self) -> str:
        return "label"


class Button(Label):
    def click(self) -> int:
        return 1


class Broken(Label):
    def click(self) -> str:
        return "one"


class Logged(Audited, Button): ...


class Switch(Control):
    def draw(self) -> str:
        return "switch"

    def click(self) -> int:
        return 2


class Crate[T](Box[T]):
    def click(self) -> int:
        return 3


class Dialog(Window):
    def default(self) -> Button:
        return Button()


class Failure(ValueError):
    code = 3


class Named(Protocol):
    name: str


def name_of(stream: io.IOBase & Sized, text: str & Hashable, either: (Label | Button) & Clicks) -> int:
    stream.close()
    assert_type(text, str)
    return len(stream) + either.click()


def make(kind: type[Widget & Clicks], callback: Callable[[Widget & Clicks], None], crates: list[Box[int] & Clicks]) -> None:
    callback(Button())
    crates.append(Crate(1))
    assert_type(crates[0].item, int)
    kind().click()


class Flushes(Protocol):
    def getvalue(self) -> bytes: ...


def buffers(all_of_them: list[io.IOBase & Flushes]) -> None:
    all_of_them.append(io.BytesIO())
    all_of_them.append(io.StringIO())  # E


def paint(widget: Widget) -> None: ...


def use(window: Window) -> None:
    class Local(Audited):
        pass

    panel = Panel(Button(), [Switch(), Logged()])
    panel.main = Switch()
    window.focus = Button()
    control: Widget & Clicks = Button()
    control = Switch()
    paint(panel.main)
    make(Button, paint, [])
    press_all(control, [Button(), Switch()], panel.others[0], window.default())
    review([Logged()], Logged())
    assert_type(unbox(Crate("a")), str)
    control = Label()  # E
    panel.main = Broken()  # E
    Panel(Label(), [])  # E
    Window(Label())  # E
    press_all(Button(), [Label()])  # E
    press_all(Broken(), [])  # E
    review([Button()], Logged())  # E
    unbox(Box(1))  # E
    code_of(ValueError())  # E
    make(Label, paint, [])  # E


assert subclasses == ["Label", "Button", "Broken", "Logged", "Switch"]
assert Switch.__bases__ == (Widget, Clicks)
assert adopt(Button()) and not adopt(Label()) and not adopt(Crate(1))
assert code_of(Failure()) == 3
