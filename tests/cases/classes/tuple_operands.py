from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol, assert_type


class Named(Protocol):
    name: str


class Aged(Protocol):
    age: int


class Row(NamedTuple):
    title: str
    size: int


def items(
    filled: tuple[str, ...] & tuple[object, *tuple[object, ...]],
    pair: tuple[object, object] & Sequence[int],
    gradual: tuple[Any, ...] & tuple[int, str, bytes],
    people: tuple[Named, ...] & tuple[Aged],
    either: (tuple[int] | tuple[int, int]) & tuple[object, object],
    row: Row & tuple[str, int] & Hashable,
) -> None:
    assert_type(filled, tuple[str, *tuple[str, ...]])
    assert_type(pair, tuple[int, int])
    assert_type(gradual, tuple[int, str, bytes])
    assert_type((people[0].name, people[0].age), tuple[str, int])
    assert_type(either, tuple[int, int])
    assert_type(row, Row)


def first(names: tuple[str, ...] & tuple[object, *tuple[object, ...]]) -> str:
    return names[0]


def wrong() -> None:
    first(())  # E
    first((1,))  # E


def lengths(x: tuple[int] & tuple[int, int]) -> None: ...  # E: uninhabited
def fields(x: Row & tuple[object]) -> None: ...  # E: uninhabited
def second_item(x: tuple[int, str] & Sequence[int]) -> None: ...  # E: uninhabited
def unpacked[*Ts](x: tuple[*Ts] & tuple[int, ...]) -> None: ...  # E: conflicting-type-arguments
