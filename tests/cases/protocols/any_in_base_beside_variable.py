from typing import Protocol, TypeVar, Any
T = TypeVar("T")
class Bx(Protocol[T]):
    k: T
class IntBx(Bx[Any], Protocol):
    z: int
Al = Bx[T] & IntBx
def f(x: Al[int]) -> int:
    x.k.upper()  # E
    return x.k
