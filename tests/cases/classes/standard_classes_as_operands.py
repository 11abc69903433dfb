# Classes of the standard library as operands: of a mixin, in a list, and in a bound.
from collections.abc import Callable, Iterator, Sequence, Iterable, Mapping
from contextlib import contextmanager, asynccontextmanager
from typing import Any, Protocol, Self, cast, assert_type, TypedDict, runtime_checkable, ClassVar
import enum
from unittest import TestCase


class Closes(Protocol):
    def close(self) -> None: ...


class Flushes(Protocol):
    def flush(self) -> None: ...


def closing[T](things: Iterable[T & Closes]) -> list[T]:
    out: list[T] = []
    for thing in things:
        thing.close()
        out.append(thing)
    return out


def first_or[T](things: Sequence[T & Closes], default: T) -> T:
    for thing in things:
        thing.close()
        return thing
    return default


def with_each[T](things: Mapping[str, T & Closes & Flushes], then: Callable[[T], object]) -> None:
    for name, thing in things.items():
        thing.flush()
        then(thing)


class File:
    size = 1

    def close(self) -> None: ...
    def flush(self) -> None: ...


assert closing([File()])[0].size == first_or([File()], File()).size == 1
with_each({"a": File()}, lambda file: file.size)


def wrong() -> None:
    closing([1])  # E
    first_or([1], 1)  # E


class Helpers:
    def assert_small(self: TestCase & Self, value: int) -> None:
        self.assertLess(value, 10)
        self.helper()

    def helper(self) -> None: ...

    def setUp(self: "Helpers & TestCase") -> None:
        super().setUp()


class Tests(Helpers, TestCase):
    def test_it(self) -> None:
        self.assert_small(1)


class Stray(Helpers):
    def run(self) -> None:
        self.assert_small(1)  # E


class Coded(Protocol):
    code: int


class Failure(Exception):
    code = 1


def report(error: Exception & Coded) -> int:
    raise error from None


def handle() -> list[Exception & Coded]:
    errors: list[Exception & Coded] = []
    try:
        report(Failure())
    except Failure as error:
        errors.append(error)
    except ValueError as other:
        errors.append(other)  # E
    return errors


def choices[E: enum.Enum & str](kind: type[E]) -> dict[str, E]:
    return {member.upper() + member.name: member for member in kind}


class Mode(str, enum.Enum):
    A = "a"


class Level(enum.StrEnum):
    B = "b"


class Number(enum.IntEnum):
    C = 1


assert choices(Mode)["AA"] is Mode.A and choices(Level)["BB"] is Level.B and len(handle()) == 1


def more() -> None:
    choices(Number)  # E
