# Overrides that add more, or that stand for several overloads, and an attribute that is assigned beside another.
from collections.abc import Callable, Iterator
from typing import Protocol, cast, runtime_checkable, overload


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Aged(Protocol):
    age: int


class Tagger[T]:
    def tag(self, x: T) -> T & Keyed:
        return cast(T & Keyed, x)

    def tags(self, xs: list[T]) -> list[T & Keyed]:
        return [self.tag(x) for x in xs]

    def getter(self, one: T & Keyed) -> Callable[[], T]:
        return lambda: one


class Better[T](Tagger[T]):
    def tag(self, x: T) -> T & Keyed & Aged:
        if not x:
            return super().tag(x)  # E
        if x is self:
            return x  # E
        return cast(T & Keyed & Aged, x)

    def again(self, x: T) -> Iterator[T & Keyed & Aged]:
        yield self.tag(x)
        yield self.tags([x])[0]  # E


class Reader[T]:
    @overload
    def read(self, x: T, key: str) -> T & Keyed: ...
    @overload
    def read(self, x: T) -> T: ...
    def read(self, x: T, key: str = "") -> T:
        return x

    def all(self) -> list[T]:
        return []


class Lazy(Reader[Item]):
    def read(self, x: Item, key: str = "") -> Item:  # E
        return x


class Narrower[T](Reader[T]):
    def all(self) -> list[T & Keyed]:  # W: approximated
        return []


class Link[K]:
    def __init__(self, one: K & Keyed, count: int) -> None:
        self.one, self.count = one, count

    def first(self) -> K:
        return self.one


def use(better: Better[Item], link: Link[Item]) -> None:
    tagged = better.tag(Item())
    print(tagged.key, tagged.age, tagged.price, next(better.again(Item())).age, link.one.key, link.one.price)
    tagged.nonsense  # E
    link.one = Item()  # E
    link.first().key  # E
