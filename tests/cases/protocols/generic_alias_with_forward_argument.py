from typing import Protocol, TypeVar
T = TypeVar("T")
class Box(Protocol[T]):
    k: T
class Cy(Protocol[T]):
    c: T
Both = Box["Item"] & Cy[T]
def f(x: Both[int]) -> int: return x.c
class Item: ...
def wrong(x: Both[int]) -> int: return x.k  # E
