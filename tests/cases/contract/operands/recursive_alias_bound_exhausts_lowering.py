"""An enum member given to a parameter bounded by a recursive alias does not exhaust the lowering."""

from collections.abc import Sequence
from enum import Enum
from typing import Protocol, overload

type Cell = int | Sequence[Cell] | Enum


class Mood(Enum):
    CALM = "calm"


class Tagged(Protocol):
    tag: str


class Box[V]:
    def named(self) -> "Box[V]":
        return self


class Maker:
    @overload
    def make[V](self, value: Box[V]) -> Box[V]: ...
    @overload
    def make[V: Cell](self, value: V) -> Box[V]: ...
    def make(self, value: object) -> object:
        raise NotImplementedError


def tag[T](thing: T) -> T & Tagged:
    raise NotImplementedError


def use(maker: Maker) -> str:
    boxed = tag(maker.make(Mood.CALM).named())
    boxed.label  # E
    return boxed.tag
