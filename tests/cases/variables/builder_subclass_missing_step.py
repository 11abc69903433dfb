from typing import Protocol

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int

class B[T]:
    def name(self) -> "B[T & Named]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
class C[T](B[T]):
    def age(self) -> "C[T & Aged]": raise NotImplementedError
def need(x: Named & Aged) -> None: ...
def use() -> None:
    need(C().age().build())  # E
