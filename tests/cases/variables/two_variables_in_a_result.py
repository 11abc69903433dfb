# `S & Q` where values come out.
from typing import Generic, TypeVar
from collections.abc import Iterable
class Shape: ...
class A(Shape):
    a = 1
class B(Shape):
    b = 1
S = TypeVar("S", bound=Shape, covariant=True)
C = TypeVar("C", bound=Shape, contravariant=True)
class Col(Generic[C]): ...
class Frame(Generic[S]):
    def __init__(self, data: Iterable[Col[S]] | int) -> None: ...
    def row(self) -> S: raise NotImplementedError
    def join[Q: Shape](self, other: "Frame[Q]", n: int) -> "Frame[S & Q]":
        return Frame["S & Q"](n)  # W: approximated
    def bad[Q: Shape](self, other: "Frame[Q]") -> "Frame[S & Q]":
        return self  # E
def use(x: Frame[A], y: Frame[B]) -> None:
    r = x.join(y, 1).row()
    print(r.a, r.b)
    r.c  # E
