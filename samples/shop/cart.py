from collections.abc import Iterator
from decimal import Decimal

from .traits import Sellable


class Cart:
    def __init__(self) -> None:
        self._items: list[Sellable] = []

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Sellable]:
        return iter(self._items)

    def put(self, item: Sellable, /) -> None:
        self._items.append(item)

    @property
    def price(self) -> Decimal:
        return sum((item.price for item in self), Decimal(0))
