# A mixin's assignment to an attribute of the other class is checked against that class.
from dataclasses import dataclass
from datetime import date
from typing import Protocol, Self


class Form:
    count: int = 0
    error: str | None = None

    def __init__(self) -> None:
        self.title = str(self.count)
        self.rows = sum([1, 2])

    @property
    def size(self) -> int:
        return self.count

    @size.setter
    def size(self, value: int) -> None:
        self.count = value


class Dated:
    def __init__(self, day: date) -> None:
        self.date = day


class Postpones:
    def postpone(self: Self & Dated, day: date) -> date:
        self.date = day  # W: approximated
        return self.date


class Annotates:
    def postpone(self: Self & Dated, day: date) -> None:
        self.date: date = day

    def misdate(self: Self & Dated) -> None:
        self.date = "today"  # E


class Cached(Protocol):
    cache: list[int] | None


class Fails:
    """Its docstring stays."""

    def fail(self: Self & Form, message: str) -> str:
        self.error = message
        self.title = message
        self.size = 1
        self.own = 1
        return self.error.upper()

    def show(self: Self & Form) -> str:
        return self.error.upper()  # E

    def recount(self: Self & Form, text: str) -> None:
        self.count = text.strip()  # E

    def grow(self: Self & Form) -> None:
        self.rows = 1  # W: approximated


@dataclass
class Clears:
    reason: str = ""

    def clear(self: Self & Form) -> Self:
        self.error = None
        return self

    def reset(self: Self & Form) -> None:
        self.count = "0"  # E


class Fills:
    def fill(self: Self & Cached) -> list[int]:
        if self.cache is None:
            self.cache = []
        return self.cache


class Login(Clears, Fails, Fills, Form):
    cache: list[int] | None = None


login = Login("why")
assert login.fail("no") == "NO" and login.clear().error is None and login.fill() == []
assert Fails.__doc__ and not hasattr(Fails, "error")
