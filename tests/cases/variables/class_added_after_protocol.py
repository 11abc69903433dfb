from typing import Protocol


class Ranked(Protocol):
    rank: int


class Base:
    b = 1


class Mixin:
    m = 1


def ranked[T](x: T) -> T & Ranked:
    raise NotImplementedError


def mixed[T](x: T) -> T & Mixin:
    raise NotImplementedError


def need(x: Base & Mixin & Ranked) -> None: ...


def use() -> None:
    need(ranked(mixed(Base())))
    need(mixed(ranked(Base())))
    need(ranked(Base()))  # E
    need(mixed(Base()))  # E
