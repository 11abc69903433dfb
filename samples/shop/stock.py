"""Generic protocols: a place that gives out items, takes them in, or both."""

from collections import deque
from collections.abc import Sized
from typing import Generic, Protocol, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
T_contra = TypeVar("T_contra", contravariant=True)


class Source(Protocol[T_co]):
    def take(self) -> T_co: ...


class Sink(Protocol[T_contra]):
    def put(self, item: T_contra, /) -> None: ...


class Shelf(Generic[T]):
    def __init__(self, *items: T) -> None:
        self._items = deque(items)

    def __len__(self) -> int:
        return len(self._items)

    def take(self) -> T:
        return self._items.popleft()

    def put(self, item: T, /) -> None:
        self._items.append(item)


def rotate(shelf: Source[T] & Sink[T]) -> T:
    """Moves the front item to the back, and returns it."""
    item = shelf.take()
    shelf.put(item)
    return item


def move_all(source: Source[T] & Sized, target: Sink[T]) -> None:
    while len(source) > 0:
        target.put(source.take())
