# A declared `T` is a plain `T`, also where the class is only ever given `T & P`.
from typing import Protocol


class Item:
    price = 1


class Keyed(Protocol):
    key: str


class Store[T]:
    rows: list[T & Keyed]

    def first(self) -> T:
        return self.rows[0]

    def values(self) -> list[T]:
        return list(self.rows)


class Defaulting(Store[Item]):
    def first(self) -> Item:
        return Item()


def total(items: list[Item]) -> None: ...
def use(s: Store[Item]) -> None:
    total(s.values())
    print(s.first().key)  # E
