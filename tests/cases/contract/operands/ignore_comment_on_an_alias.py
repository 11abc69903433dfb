"""An ignore comment on an alias still covers its operands once the alias is a class."""
# flags: --library

from collections.abc import Sized
from typing import Protocol, TypeAlias


class Counts[N: int](Protocol):
    def count(self) -> N: ...


Loose: TypeAlias = Counts[float] & Sized  # type: ignore[type-var]  # pyright: ignore[reportInvalidTypeArguments]


def size(loose: Loose) -> int:
    loose.clear()  # E
    return len(loose)
