"""What the shop sells. No class here mentions a protocol."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Book:
    name: str
    price: Decimal
    grams: int


@dataclass(frozen=True)
class Download:
    name: str
    price: Decimal
    url: str
