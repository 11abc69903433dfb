# A result with `T & P` inside it may be something that holds no `T` at all.
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


@dataclass
class Ok[V]:
    value: V


@dataclass
class Err:
    why: str


type Result[V] = Ok[V] | Err


def load[T](x: T) -> list[T & Keyed] | str:
    if isinstance(x, Keyed):
        return [x]
    if x:
        return [x]  # E
    if not x:
        return 3  # E
    return "failed"


def parse[T](x: T) -> tuple[T & Keyed, None] | tuple[None, str]:
    if isinstance(x, Keyed):
        return x, None
    if x:
        return x, None  # E
    return None, "failed"


def nothing[T](x: T) -> Iterator[T & Keyed]:
    return iter([])


def fail() -> Err:
    return Err("x")


def attempt[T](x: T) -> Result[T & Keyed]:
    if isinstance(x, Keyed):
        return Ok(x)
    if x:
        return Ok(x)  # E
    if not x:
        return fail()
    return Err("no")


def use() -> None:
    r = attempt(Item())
    if isinstance(r, Ok):
        print(r.value.key, r.value.price)
    else:
        print(r.why)
    l = load(Item())
    if not isinstance(l, str):
        print(l[0].key, l[0].price)
    v, e = parse(Item())
    if v is not None:
        print(v.key, v.price)


def narrowed[T](x: object, cls: type[T]) -> T & Keyed | None:
    if isinstance(x, cls):
        return x  # E
    return None
