from typing import Protocol
class D[T, U = T](Protocol):
    t: T
    u: U
class N(Protocol):
    n: int
def f(x: D[str] & N) -> str: return x.u
def wrong(x: D[str] & N) -> int: return x.u  # E
