from collections.abc import Sized
from decimal import Decimal
from typing import Annotated, Literal, Protocol, runtime_checkable


@runtime_checkable
class _Weighs(Protocol):
    def weigh(self) -> int: ...


class Holds[T](Protocol):
    def held(self) -> T: ...


Bulky = _Weighs & Sized
Wallet = Holds[Decimal] & Sized
type Tagged[T] = Holds[dict[Literal["tag"], T]] & Sized
Either = _Weighs | Holds[Decimal]
Noted = Annotated[Sized, "noted"]
