from typing import Protocol, cast


class Keyed[K](Protocol):
    key: K


def keyed[T](cls: type[T]) -> type[T & Keyed[int]]:
    return cast(type[T & Keyed[int]], cls)
