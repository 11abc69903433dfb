# A generated class in the body of a protocol is one more member of it.
from collections.abc import Sized
from typing import Protocol


class Store(Protocol):
    class Key(Protocol):
        name: str

    def put(self, key: Key & Sized) -> None: ...  # W: approximated


class Shelf:
    class Label(Protocol):
        text: str

    def put(self, label: Label & Sized) -> None: ...


def outside(key: Store.Key & Sized) -> int:
    return len(key)


def wrong(key: Store.Key) -> None:
    outside(key)  # E
