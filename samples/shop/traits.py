"""One protocol per ability. Other modules combine them with `&`."""

from decimal import Decimal
from typing import Protocol, runtime_checkable


@runtime_checkable
class Named(Protocol):
    @property
    def name(self) -> str: ...


@runtime_checkable
class Priced(Protocol):
    @property
    def price(self) -> Decimal: ...


@runtime_checkable
class Weighed(Protocol):
    @property
    def grams(self) -> int: ...


Sellable = Named & Priced
