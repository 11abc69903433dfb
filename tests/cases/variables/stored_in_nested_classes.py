# Classes that store `T & P` inside another class, and inside a function.
from typing import Generic, Protocol, TypeVar, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Pool:
    class Lease[U]:
        def __init__(self, plain: U, res: U & Keyed) -> None:
            self.res = res
            self.plain: U = plain

    def lease(self) -> "Pool.Lease[Item]":
        if not self:
            Pool.Lease[Item](Item(), Item())  # E
        return Pool.Lease[Item](Item(), Book())


def local() -> int:
    class Base: ...

    class Sub(Base):
        key = ""

    class Box[U: Base]:
        plain: list[U]
        kept: list[U & Keyed] = []

    V = TypeVar("V")

    class Old(Generic[V]):
        plain: list[V]
        kept: list[V & Keyed] = []

    def wrong() -> None:
        Box[Base]().kept.append(Base())  # E
        Old[Item]().kept.append(Item())  # E

    Box[Base]().kept.append(Sub())
    Old[Item]().kept.append(Book())
    return 1


assert local() == 1 and Pool.Lease[Item](Item(), Book()).res.key == "b"
