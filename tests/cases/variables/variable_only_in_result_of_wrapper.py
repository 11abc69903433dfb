# No argument shows the `T`, so checkers take any argument for the result.
from collections.abc import Callable
from typing import Protocol


class Item: ...


class Keyed(Protocol):
    key: str


def guarded[T](view: Callable[[T & Keyed], int]) -> Callable[[T], int]:  # W: approximated
    return lambda item: 0


@guarded
def show(item: Item & Keyed) -> int:
    return len(item.key)


assert show(Item()) == 0
