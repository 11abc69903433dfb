# Two classes as a bound, in containers and in a mixin.
import enum
from abc import ABC, abstractmethod
from collections.abc import Sequence, Hashable, Sized
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar, cast, final, NewType, Literal, TypedDict


class Widget:
    def draw(self) -> str:
        return "w"

    def clone(self) -> Self:
        return self

    @classmethod
    def make(cls) -> Self:
        return cls()


class Clickable:
    def click(self) -> int:
        return 1


class Button(Widget, Clickable): ...


@dataclass
class Link(Widget, Clickable):
    href: str = ""


W = TypeVar("W", bound=Widget & Clickable)


def twice(widget: W) -> tuple[W, W]:
    widget.click()
    return widget.clone(), type(widget).make()


def build(kind: type[Widget] & type[Clickable]) -> Widget & Clickable:
    return kind()


class Panel(Generic[W]):
    def __init__(self, items: Sequence[W]) -> None:
        self.items = list(items)

    def clones(self) -> list[W]:
        return [item.clone() for item in self.items if item.click()]


REGISTRY: dict[str, type[Widget & Clickable]] = {"b": Button, "l": Link}


def register(kind: type[Widget]) -> None:
    if issubclass(kind, Clickable):
        REGISTRY[kind.__name__] = kind
    REGISTRY["x"] = kind  # E


def collect(widgets: Sequence[Widget]) -> list[Widget & Clickable]:
    found: list[Widget & Clickable] = []
    seen: set[Widget & Clickable] = set()
    for widget in widgets:
        if isinstance(widget, Clickable):
            found.append(widget)
            seen.add(widget)
            found += [widget]
    found.extend(one for one in widgets if isinstance(one, Clickable))
    return found + [one for one in widgets if isinstance(one, Clickable)]


def shorter(widgets: Sequence[Widget]) -> list[Widget & Clickable]:
    return [one for one in widgets if isinstance(one, Clickable)]


def mapping(widgets: Sequence[Widget]) -> dict[str, Widget & Clickable]:
    return {one.draw(): one for one in widgets if isinstance(one, Clickable)}


S = TypeVar("S", bound="Hover & Widget")


class Hover:
    def hover(self: S) -> S:
        self.draw()
        return self.clone()

    def draw(self: "Hover & Widget") -> str:
        return "h" + super().draw()


class Card(Hover, Widget): ...


class Loose(Hover): ...


def wrong() -> None:
    twice(Widget())  # E
    build(Widget)  # E
    Panel([Clickable()])  # E
    Loose().hover()  # E


assert twice(Link())[0].href == "" and build(Button).click() == 1 and Panel([Link()]).clones()[0].href == ""
assert len(collect([Button(), Widget()])) == 4 and Card().hover().draw() == "hw"
