# An override cannot turn `Self & P` into `Self`, unless its class is a `P`.
from typing import Protocol, Self


class Keyed(Protocol):
    key: str


class Base:
    def keyed(self) -> Self & Keyed:
        raise NotImplementedError


class Sub(Base):
    def keyed(self) -> Self:  # E
        return self


def use(b: Base) -> str:
    return b.keyed().key


class Fits(Base):
    key = "k"

    def keyed(self) -> Self:
        return self


class Plain:
    def keyed(self) -> Self:
        return self


class Hides(Plain, Base): ...  # E


class Keeps(Base, Plain): ...
