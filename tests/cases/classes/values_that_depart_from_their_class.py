from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol, SupportsIndex


class Titled(Protocol):
    @property
    def name(self) -> str: ...


class Row(NamedTuple):
    name: str
    size: int


class Animal: ...


class Pet: ...


class Dog(Animal, Pet):
    name = "dog"


def row(value: tuple[str, int] & Titled) -> None: ...
def key(value: Sequence[str] & Hashable) -> None: ...
def index(value: complex & SupportsIndex) -> None: ...
def animal(value: Animal & Hashable) -> None: ...
def pet(value: Animal & Pet) -> None: ...
def keys(value: dict[Any, bool] & Iterable[str]) -> None: ...
def cached(function: Callable[[int], int] & Hashable) -> None: ...  # W: approximated


def use(by_name: dict[str, bool], by_number: dict[int, bool]) -> None:
    keys(by_name)
    keys(by_number)  # E
    row(Row("a", 1))
    row(("a", 1))  # E
    key("abc")
    key(["a"])  # E
    index(1)
    index(1.5)  # E
    animal(Dog())
    animal(Dog)  # E
    pet(Dog())
    pet(Dog)  # E
