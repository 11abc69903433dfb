# What an operator is declared to add is known where its result is returned.
from __future__ import annotations

from typing import Protocol


class Stamped(Protocol):
    stamp: float


class Kind(type):
    def __and__[S: Shape, Q: Shape](cls: type[S], other: type[Q]) -> type[S] & type[Q]:  # type: ignore[misc]  # pyright: ignore[reportGeneralTypeIssues]  # W: approximated
        raise NotImplementedError


class Shape(metaclass=Kind): ...


class Clock:
    def __matmul__[T](self, things: list[T]) -> T & Stamped:  # W: approximated
        raise NotImplementedError

    def __or__[T](self, things: list[T]) -> T:
        return things[0]


class Late:
    def __rmatmul__(self, clock: Clock) -> Late:
        return self


def merged[S: Shape, Q: Shape](one: type[S], other: type[Q]) -> type[S] & type[Q]:
    return one & other


def doubled[S: Shape, Q: Shape](one: type[S], other: type[Q]) -> type[S] & type[Q]:
    return one & one  # E


def stamped[T](clock: Clock, things: list[T]) -> T & Stamped:
    return clock @ things


def unstamped[T](clock: Clock, things: list[T]) -> T & Stamped:
    return clock | things  # E


def reflected[T](clock: Clock, late: Late, things: list[T]) -> T & Stamped:
    return clock @ late  # E
