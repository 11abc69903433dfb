# A new container beside an operator takes its items for the declared result.
from typing import Protocol, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Store[T]:
    plain: list[T]
    keyed: list[T & Keyed]
    named: dict[str, T]
    seen: set[T]

    def join(self, one: T & Keyed, x: T) -> list[T]:
        self.plain = self.plain + [one]
        self.plain = [one] + self.plain
        self.plain = [one] + [one]
        self.named = self.named | {"a": one}
        self.seen = self.seen | {one}
        self.keyed = self.keyed + [x]  # E
        if isinstance(x, Keyed):
            self.keyed = self.keyed + [x]
        return self.plain or [one]

    def repeat(self, one: T & Keyed) -> list[T]:
        return [one] * 3
