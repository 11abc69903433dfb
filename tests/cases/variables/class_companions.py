# In a generic class, a value gets the type `T & X` where it is tested, and is still a `T`.
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Protocol, Self, cast, runtime_checkable


@runtime_checkable
class Aged(Protocol):
    age: int


class Named(Protocol):
    name: str


class Animal:
    legs = 4


class Pet(Animal):
    age = 1
    name = "Tom"


def named[V](thing: V) -> V & Named:
    setattr(thing, "name", "?")
    return cast(V & Named, thing)


class Home[T]:
    def __init__(self, first: T) -> None:
        self.all: list[T] = [first]
        self.old: list[T & Aged] = []
        self.known: list[T & Aged & Named] = []

    @classmethod
    def of(cls, first: T) -> Self:
        return cls(first)

    def add(self, one: T) -> Self:
        self.all.append(one)
        if not isinstance(one, Aged):
            self.old.append(one)  # E
            return self
        for _, shelf in enumerate([self.old]):
            shelf.append(one)
        self.known.append(named(one))
        self.old.append(self.known[0])
        self.known.append(self.old[0])  # E
        self.all.append(one)
        return self

    def sift(self, things: Iterable[T]) -> list[T & Aged]:
        return [one for one in things if isinstance(one, Aged)]

    def each(self, visit: Callable[[T], None], seen: Callable[[T & Aged], None]) -> Sequence[T]:
        for one in self.old:
            visit(one)
        seen(self.all[0])  # E
        return self.old

    def mapped[V](self, change: Callable[[T], V]) -> "Home[V]":
        return Home[V](change(self.all[0]))

    def greet(self) -> Iterator[T & Named]:
        yield named(self.all[0])
        yield self.known[0]
        yield self.old[0]  # E


def home_of[V](first: V) -> Home[V]:
    return Home(first)


class Source[T]:
    def first(self) -> T & Aged:
        raise NotImplementedError

    def plain(self) -> T:
        raise NotImplementedError

    def stream(self) -> Generator[T & Aged, None, None]:
        raise NotImplementedError


class Cached[U](Source[U]):
    kept: list[U & Aged]
    spare: U

    def first(self) -> U & Aged:
        self.kept.append(super().first())
        return self.kept[0]

    def plain(self) -> U & Aged:
        return self.kept[0]

    def stream(self) -> Generator[U, None, None]:  # E
        yield self.spare


def use(cached: Cached[Animal]) -> None:
    print(cached.first().age, cached.plain().age, cached.plain().legs)
    print(home_of(Animal()).old[0].legs, Home[Animal].of(Pet()).old[0].age)
    home_of(Animal()).old.append(Animal())  # E
    Home.of(Animal())  # W: approximated


assert Home(Animal()).add(Pet()).known[0].name == "?"
