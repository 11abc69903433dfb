# flags: --overlap merge
from collections.abc import Callable
from typing import Protocol, assert_type, overload


@overload
def convert(value: str) -> int: ...
@overload
def convert(value: int) -> str: ...
def convert(value: str | int) -> str | int:
    return int(value) if isinstance(value, str) else str(value)


def one(step: Callable[[str], int] & Callable[[int], str]) -> None:
    other(step)


def other(step: Callable[[int], str] & Callable[[str], int]) -> None:
    assert_type(step(step(1)), int)


class ByIndex(Protocol):
    def find(self, key: int) -> int: ...


class ByLabel(Protocol):
    def find(self, key: str) -> str: ...


class Shelf: ...


class Numbered(Shelf):
    def find(self, key: int) -> int:
        return key


def search(shelf: Shelf & ByIndex & ByLabel) -> None: ...


def use() -> None:
    one(convert)
    other(convert)
    search(Numbered())  # E
