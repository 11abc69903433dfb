"""Uses of the model from another module."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from shop import model
from shop.model import (
    Book,
    Catalog,
    Entity,
    Offer,
    OpenShelf,
    Priced,
    Product,
    Tagged,
)

T = TypeVar("T")


def tagged(value: T) -> T & Tagged[str]:
    return cast("T & Tagged[str]", value)


class Basket(OpenShelf[Entity]):
    def __init__(self, products: Sequence[Priced & Entity] | None = None, on_add: Callable[[Product], None] = print):
        super().__init__(Entity)
        self._products = list(products or ())
        self._on_add = on_add

    def put(self, product: Priced & Entity, /, *, count: int = 1) -> Priced & Entity:
        with open("basket.txt") as log:
            log.write(product.key.replace("-", "_"))
        self.add(product)
        return product


async def fill(basket: Basket, catalog: Catalog[Entity], entities: dict[str, Entity]) -> list[Offer]:
    for kind in await catalog.select(model.Priced):
        basket.put(kind())
    for key, entity in entities.items():
        if isinstance(entity, Priced) and not key.startswith("#"):
            basket.put(entity, count=2)
    try:
        book = tagged(Book(key="x"))
    except (KeyError, ValueError) as error:
        raise RuntimeError("no book") from error
    basket.add(basket[0], *(await OpenShelf.filled(Book, book)))
    return [Offer(basket.put(book) if book.tags else Book())]
