from typing import Protocol, TypeVar
T = TypeVar("T"); U = TypeVar("U", default=T)
class D(Protocol[T, U]):
    t: T
    u: U
class N(Protocol):
    n: int
def f(x: D[str] & N) -> str: return x.u
def wrong(x: D[str] & N) -> int: return x.u  # E
