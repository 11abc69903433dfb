import functools
from dataclasses import dataclass
from typing import Any, Final, NamedTuple, Protocol, final


class Ordered(Protocol):
    def __le__(self, other: Any, /) -> bool: ...


class Named(Protocol):
    name: str


class Entity: ...


@dataclass(order=True)
class City(Entity):
    name: str


@final
@functools.total_ordering
class Version:
    def __lt__(self, other: "Version") -> bool:
        return False


@dataclass(frozen=True)
class Badge:
    name: str


class Row(NamedTuple):
    name: str


class Fixed:
    name: Final[str] = ""


def least[T: Entity & Ordered](item: T, version: Version & Ordered) -> T:
    return item


def rename(badge: Badge & Named, row: Row & Named) -> None: ...
def constant(thing: Fixed & Named) -> None: ...  # E: conflicting-member


def use(badge: Badge & Named, row: Row & Named) -> None:
    least(City("a"), Version())
    least(Entity(), Version())  # E
    rename(Badge("a"), row)  # E
    rename(badge, Row("a"))  # E
