"""Intersections of protocols."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sized
from typing import Optional, Protocol, SupportsInt, TypeVar, cast, runtime_checkable

from typing_protocol_intersection import ProtocolIntersection

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@runtime_checkable
class Named(Protocol):
    name: str

    def close(self, force: bool = False) -> Optional[int]: ...


class Source(Protocol[T_co]):
    @property
    def value(self) -> T_co: ...

    def close(self, force: bool = False) -> int | None: ...


Key = Hashable & SupportsInt
MASK = 0xFF & 0x0F


class Store:
    path: "os.PathLike[str] & Named"

    def add(self, items: Iterable[T] & Sized, source: ProtocolIntersection[Source[T], Named]) -> list[Key & Named]:
        return [cast(Key & Named, item) for item in items]


def call(action: (Callable[[int], str] & Named) | None) -> None: ...
