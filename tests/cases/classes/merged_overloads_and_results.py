# flags: --overlap merge
from collections.abc import Iterable, Iterator, Sequence, Collection, AsyncIterable, AsyncIterator, Awaitable
from typing import Protocol, overload, assert_type, Literal, NewType, final, TypeGuard, cast


class Reader(Protocol):
    @overload
    def get(self, key: int) -> int: ...
    @overload
    def get(self, key: str) -> str: ...


class Bytes(Protocol):
    def get(self, key: bytes) -> bytes: ...


class Floats(Protocol):
    @overload
    def get(self, key: float, /, default: float) -> float: ...
    @overload
    def get(self, key: None) -> None: ...


def read(store: Reader & Bytes, other: Bytes & Reader & Floats) -> None:
    assert_type(store.get(1), int)
    assert_type(store.get(b""), bytes)
    assert_type(other.get(None), None)
    assert_type(other.get("a"), str)
    store.get(None)  # E


class Base:
    @overload
    def get(self, key: int) -> int: ...
    @overload
    def get(self, key: str) -> str: ...
    def get(self, key: int | str) -> int | str:
        return key


def mixed(store: Base & Bytes) -> None:
    assert_type(store.get(b""), bytes)
    assert_type(store.get(1), int)


def use() -> None:
    mixed(Base())  # E
    read(Base(), Base())  # E


class Car:
    wheels = 4


class Boat:
    sails = 1


class Garage(Protocol):
    @property
    def vehicle(self) -> Car: ...
    async def fetch(self) -> Car: ...
    def all(self) -> Sequence[Car]: ...


class Dock(Protocol):
    @property
    def vehicle(self) -> Boat: ...
    async def fetch(self) -> Boat: ...
    def all(self) -> Sequence[Boat]: ...


class Amphibian(Car, Boat): ...


class Both:
    vehicle = Amphibian()

    async def fetch(self) -> Amphibian:
        return Amphibian()

    def all(self) -> list[Amphibian]:
        return []


async def visit(place: Garage & Dock) -> int:
    one = await place.fetch()
    return one.wheels + one.sails + place.vehicle.sails + place.all()[0].sails + place.all()[0].wheels


async def main() -> None:
    await visit(Both())


class Named(Protocol):
    name: str


class Aged(Protocol):
    age: int


async def stream(items: AsyncIterable[Named] & AsyncIterable[Aged], more: Collection[Named] & Iterable[Aged]) -> None:
    async for one in items:
        print(one.name, one.age)
    for two in more:
        print(two.name, two.age, len(more))
