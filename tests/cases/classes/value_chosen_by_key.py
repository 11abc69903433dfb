# A `key` function only takes the items, so they keep their type whatever it is.
from typing import NewType


class Widget: ...


class Clickable: ...


class Button(Widget, Clickable): ...


Plain = NewType("Plain", Widget)


def press(button: Widget & Clickable) -> None: ...


def file(rows: list[list[Widget & Clickable]], widget: Widget) -> None:
    if isinstance(widget, Clickable):
        max(rows, key=len).append(widget)
        min(rows, key=lambda row: len(row)).append(widget)
        sorted(rows, key=len)[0].append(widget)


def misfile(rows: list[list[Widget & Clickable]], widget: Widget, plain: list[Plain]) -> None:
    max(rows, key=len).append(widget)  # E
    press(sorted(plain, key=id)[0])  # E


rows: list[list[Widget & Clickable]] = [[]]
file(rows, Button())
assert len(rows[0]) == 3
