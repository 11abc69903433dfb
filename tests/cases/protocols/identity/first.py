from collections.abc import Iterable, Sized
from typing import Protocol, runtime_checkable


@runtime_checkable
class Named(Protocol):
    name: str


class Roster(Protocol):
    leader: Named & Sized


def everyone() -> list[Named & Sized]:
    return []


def columns[T](first: T) -> dict[str, Iterable[T] & Named]:
    return {}
