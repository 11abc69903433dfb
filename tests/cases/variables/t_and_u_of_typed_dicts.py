from typing import TypedDict

class A(TypedDict):
    a: int
class B(TypedDict):
    b: str
def mg[T, U](a: T, b: U) -> T & U: raise NotImplementedError
def use(a: A, b: B) -> None:
    print(mg(a, b)["b"])
    count: int = mg(a, b)["b"]  # E
