"""An alias brings in operands whose names have been deleted since."""

import collections.abc as abcs
from collections.abc import Hashable, Sized
from typing import Protocol, runtime_checkable


@runtime_checkable
class Splits(Protocol):
    def split(self) -> list[str]: ...


class Shelf:
    class Shouts(Protocol):
        def upper(self) -> str: ...

    Loud = Shouts & Sized
    del Shouts

    def shout(self, word: Loud & Hashable) -> str:
        return word.upper()


Key = Hashable & Sized
Walked = abcs.Iterable[str] & Splits
registry: dict[object, int] = {Sized: 1}
del Hashable, (abcs, registry[Sized])
del Splits, Protocol, runtime_checkable


def first(words: Key & Walked) -> str:
    return f"{words.split()[0]} {len(words)} {next(iter(words))} {words.__hash__() == hash(words)}"


assert first("a b") == "a 3 a True"
assert Shelf().shout("a") == "A"


def refused() -> None:
    first(("a",))  # E
    first(1)  # E
