from typing import TypedDict, ReadOnly

class A(TypedDict):
    a: int
class RO(TypedDict):
    a: ReadOnly[int]
def f(x: A & RO) -> A:
    x["a"] = 1
    return x
def wrong(x: RO) -> None:
    f(x)  # E
