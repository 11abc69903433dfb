from typing import TYPE_CHECKING, Protocol
if TYPE_CHECKING:
    class A(Protocol):
        a: int
else:
    A = object
