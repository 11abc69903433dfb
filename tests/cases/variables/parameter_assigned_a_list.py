# A parameter that holds intersections is assigned a narrower container.
from collections.abc import Iterable
from typing import Protocol


class Ranked(Protocol):
    rank: int


def after[T](items: Iterable[T & Ranked], other: T) -> list[T]:
    items = list(items)
    items.reverse()
    print(items[0].other)  # E
    return [item for item in items if item.rank > len(items)] + [other]
