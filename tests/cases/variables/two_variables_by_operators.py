# An operator that returns `Rule[S & Q]` gives the intersection of the actual types.
from collections.abc import Callable
from typing import Protocol, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Aged: ...


class Homed: ...


class Paid(Protocol):
    wage: int


class Person(Aged, Homed):
    wage = 1


class Rule[S]:
    def __init__(self, test: Callable[[S], bool]) -> None: ...
    def test(self, x: S) -> bool:
        raise NotImplementedError

    def __and__[Q](self, other: "Rule[Q]") -> "Rule[S & Q]":
        return Rule(lambda x: self.test(x) and other.test(x))

    def __or__[Q](self, other: "Rule[Q]") -> "Rule[S & Q]":
        raise NotImplementedError

    def __invert__(self) -> "Rule[S]":
        raise NotImplementedError


def both(a: Rule[Aged], b: Rule[Homed]) -> Rule[Aged & Homed]:
    return a & b


def three(a: Rule[Aged], b: Rule[Homed], c: Rule[Paid], k: Rule[Keyed], x: Paid & Keyed) -> Rule[Aged & Homed & Paid]:
    (c & k).test(x)
    (a & b | c).test(Person())
    (a & b | c).test(Aged())  # E
    r: Rule[Aged & Homed] = a & c  # E
    q: Rule[Aged & Homed] = a & ~b
    s = a & 3  # E
    return a | b & c
