# `S & Q` in overloads, in either order, and built in several steps.
from __future__ import annotations

from typing import Generic, TypeVar, overload


class Record: ...


class Aged(Record): ...


class Homed(Record): ...


class Person(Aged, Homed): ...


S = TypeVar("S", bound=Record, contravariant=True)
V = TypeVar("V")


class Column(Generic[S, V]):
    def read(self, record: S) -> V:
        raise NotImplementedError

    def above[Q: Record](self, other: Column[Q, V] | V) -> Column[S & Q, bool]:
        raise NotImplementedError

    def unless[Q: Record](self, other: Column[Q, bool]) -> Column[S & Q, V]:
        raise NotImplementedError

    def below[Q: Record](self, other: Column[Q, V]) -> Column[S & Q, bool]:
        return other.above(self)

    def at_most[Q: Record](self, other: Column[Q, V] | V) -> Column[S & Q, V]:
        return self.unless(self.above(other))

    @overload
    def beside[Q: Record](self, other: Column[Q, int]) -> Column[S & Q, int]: ...
    @overload
    def beside(self, other: int) -> Column[S, int]: ...
    def beside[Q: Record](self, other: Column[Q, int] | int) -> Column[S & Q, int]:
        raise NotImplementedError

    def twice[Q: Record](self, other: Column[Q, int]) -> Column[S & Q, int]:
        return self.beside(other).beside(other)

    def too_wide[Q: Record, X: Record](self, other: Column[Q, V], third: Column[X, bool]) -> Column[S & Q, bool]:
        return self.above(other).unless(third)  # E

    @overload
    def fill[Q: Record](self, value: Column[Q, V]) -> Column[S & Q, V]: ...
    @overload
    def fill(self, value: None) -> Column[S, V]: ...
    @overload
    def fill[Q: Record](self, value: list[Column[Q, V]]) -> Column[S & Q, V]: ...
    def fill[Q: Record](self, value: object, stray: Column[Aged, V] | None = None, *more: Q) -> Column[S & Q, V]:
        if stray:
            return stray  # E
        return self


class Frame[T]:
    def __init__(self, size: int) -> None: ...

    def row(self) -> T:
        raise NotImplementedError

    def aged(self) -> Frame[T & Aged]:
        return Frame["T & Aged"](1)  # W: approximated

    def homed(self) -> Frame[T & Homed]:
        return Frame[T](1)  # E


def use(age: Column[Aged, int], city: Column[Homed, int]) -> None:
    age.below(city).read(Person())
    age.at_most(city).read(Person())
    age.fill(None).read(Aged())
    age.below(city).read(Aged())  # E
    age.fill(city).read(Aged())  # E
