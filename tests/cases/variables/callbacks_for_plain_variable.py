# What takes a `T` takes a `T & P`: as a callback of a generic function, and as a wider override.
from collections.abc import Callable, Iterable
from typing import Protocol, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Store[T]:
    rows: list[T & Keyed]
    test: Callable[[T], bool]

    def add(self, x: T) -> None: ...
    def score(self, x: T) -> int:
        return 1

    def many(self, xs: Iterable[T & Keyed], n: int) -> None: ...
    def where(self, f: Callable[[T], bool], g: Callable[[int], bool]) -> list[T & Keyed]:
        def inner(x: T) -> str:
            return ""

        print(list(map(inner, self.rows))[0].upper(), max(self.rows, key=self.score).key)
        print([x.key for x in filter(f, self.rows)], next(filter(self.test, self.rows)).key)
        print(sorted(self.rows, key=lambda r: self.score(r))[0].key, any(map(f, self.rows)))
        print(list(map(g, self.rows)))  # E
        return list(filter(f, self.rows))

    def plain(self, xs: list[T], f: Callable[[T], bool]) -> list[T]:
        print(next(filter(f, xs)).key)  # E
        ys = list(filter(f, xs))
        self.add(ys[0])
        zs = sorted(xs, key=self.score)
        if xs:
            return zs
        return ys


class Wide[T](Store[T]):
    def many(self, xs: Iterable[T], n: int) -> None:
        for x in xs:
            self.add(x)
            print(x.key)  # E
        kept: Iterable[T] = xs
        print(kept)


def pick[T](seed: T, xs: list[T & Keyed], f: Callable[[T], bool]) -> str:  # W: approximated
    return next(filter(f, xs)).key


def use(w: Wide[Item]) -> None:
    w.many([Item()], 1)
    w.many([3], 1)  # E
