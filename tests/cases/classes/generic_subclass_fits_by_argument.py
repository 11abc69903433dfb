from typing import Protocol
from dataclasses import dataclass
class Model: ...
class Named(Protocol):
    name: str
class Keyed[T](Model):
    name: T
@dataclass
class Holder:
    item: Model & Named
def use(k: Keyed[int]) -> None:
    items: list[Model & Named] = [k]  # E
    Holder(k)  # E
