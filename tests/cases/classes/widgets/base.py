import abc
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, cast, runtime_checkable

subclasses: list[str] = []


class Widget(abc.ABC):
    def __init_subclass__(cls) -> None:
        subclasses.append(cls.__name__)

    @abc.abstractmethod
    def draw(self) -> str: ...


class Audited:
    def history(self) -> list[str]:
        return []


class Box[T]:
    def __init__(self, item: T) -> None:
        self.item = item


@runtime_checkable
class Clicks(Protocol):
    def click(self) -> int: ...


class Coded(Protocol):
    code: int


Control = Widget & Clicks


@dataclass
class Panel:
    main: Widget & Clicks
    others: list[Control]


class Window:
    def __init__(self, focus: Control | None = None) -> None:
        self.focus: Widget & Clicks | None = focus

    def default(self) -> Widget & Clicks:
        raise NotImplementedError


def press_all(first: Control, rest: Sequence[Widget & Clicks], *more: Widget & Clicks) -> int:
    later: Callable[[], str] = lambda: first.draw()
    return first.click() + sum(len(one.draw() + later()) for one in [*rest, *more])


def review(records: Sequence[Widget & Audited], one: Audited & Widget & Clicks) -> str:
    return records[0].draw() + str(one.click())


def unbox[T](box: Box[T] & Clicks) -> T:
    box.click()
    return box.item


def code_of(error: Exception & Coded) -> int:
    print(error.args)
    return error.code


def adopt(thing: object) -> Control | None:
    if hasattr(thing, "adopted"):
        return cast(Control, thing)
    return thing if isinstance(thing, Widget & Clicks) else None
