# A result with `T & P` inside it may be something that holds no `T` at all.
from collections.abc import Callable, Iterator, Sequence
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


@dataclass
class Bad[E]:
    why: E


def several[T, E](
    x: T, e: E, xs: list[T], n: int | None, r: Result[T], q: list[T] | None
) -> Ok[T & Keyed] | Bad[E] | Err | None:
    if n:
        return Err(repr(x))
    if xs:
        return Bad(e)
    if e:
        return r  # E
    if q:
        return Bad(3)  # E
    return several(x, e, xs, n, r, q)


def optional[T](xs: list[T] | None, ys: list[T & Keyed] | None, n: None) -> list[T & Keyed] | None:
    if xs:
        return xs  # E
    if ys:
        return n
    return ys


def pairs[T](p: tuple[T, None], e: Exception, xs: list[T]) -> tuple[T & Keyed, None] | tuple[None, str]:
    if xs:
        return None, repr(e)
    return p  # E


def overlapping[T](xs: list[T], names: list[str]) -> list[T & Keyed] | Sequence[str]:
    if names:
        return names
    return xs  # E


def maker[T](f: Callable[[], T]) -> Callable[[], T & Keyed] | int:
    return f  # E


def joined[T](x: T) -> list[T & Keyed] | str:
    return ", ".join(map(str, [x]))


def of_class[C](kind: C) -> C & type[Keyed]:
    return kind  # E


class Source[T]:
    def each(self) -> Iterator[T]:
        return iter([])


class Filtered[T](Source[T]):
    def each(self) -> Iterator[T & Keyed]:
        return super().each()  # E
