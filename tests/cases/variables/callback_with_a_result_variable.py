# A callback for `T & P` is held to the call's `T`, and its result is still inferred.
from collections.abc import Callable
from typing import Protocol, runtime_checkable, assert_type


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


def apply[T, R](x: T, f: Callable[[T & Keyed], R]) -> R | None:
    return f(x) if isinstance(x, Keyed) else None


def size(s: Item) -> int:
    return 1


def text(s: str) -> int:
    return 1


def use() -> None:
    assert_type(apply(Item(), size), int | None)
    assert_type(apply(Item(), lambda i: i.key), str | None)
    assert_type(apply(Item(), lambda i: i.price), int | None)
    apply(Item(), lambda i: i.nonsense)  # E
    apply(Item(), text)  # E


def forward[U](x: U, f: Callable[[U & Keyed], int]) -> int | None:
    return apply(x, f)


def forward2[U, S](x: U, f: Callable[[U & Keyed], S]) -> S | None:
    return apply(x, f)
