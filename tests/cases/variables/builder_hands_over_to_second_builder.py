from typing import Protocol

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int

class A[T]:
    def name(self) -> "A[T & Named]": raise NotImplementedError
    def next(self) -> "B[T]": raise NotImplementedError
class B[T]:
    def age(self) -> "B[T & Aged]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
def use() -> None:
    print(A().name().next().age().build().name)
    print(A().next().age().build().name)  # E
