import enum
from collections.abc import Hashable, Sized
from dataclasses import dataclass
from typing import Literal, NewType, Protocol, assert_type, final


class Named(Protocol):
    name: str


@final
class Seal:
    name = "seal"


class Colour(enum.Enum):
    RED = 1


class Slotted:
    __slots__ = ("a",)


class AlsoSlotted:
    __slots__ = ("b",)


class Failure(Exception): ...


class Plain:
    def size(self) -> int:
        return 1


class Rival:
    def size(self) -> str:
        return "one"


@dataclass
class Mutable:
    x: int


@dataclass(frozen=True)
class Frozen:
    x: int


UserId = NewType("UserId", int)


def slots(x: Slotted & AlsoSlotted) -> None: ...  # E: uninhabited
def inherited_layout(x: Failure & dict[str, int]) -> None: ...  # E: uninhabited
def boolean(x: bool & Sized) -> None: ...  # E: uninhabited
def none(x: None & Named) -> None: ...  # E: uninhabited
def enumeration(x: Colour & Plain) -> None: ...  # E: uninhabited
def literal(x: Literal[1] & str) -> None: ...  # E: uninhabited
def compared(x: Mutable & Hashable) -> None: ...  # E: conflicting-member
def rivals(x: Plain & Rival) -> None: ...  # E: conflicting-member
def elements(x: list[int] & list[str]) -> None: ...  # E: conflicting-type-arguments
def new_type(x: UserId & Named) -> None: ...


def possible(a: Seal & Named, b: Frozen & Hashable, c: bool & int, d: (int | str) & str, e: Literal["a", 1] & Sized) -> None:
    assert_type((a, b, c, d), tuple[Seal, Frozen, bool, str])
    assert_type(e, Literal["a"])
