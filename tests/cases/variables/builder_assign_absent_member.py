from typing import Protocol

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int

class B[T]:
    def name(self) -> "B[T & Named]": raise NotImplementedError
    def age(self) -> "B[T & Aged]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
def use() -> None:
    B().name().build().age = 3  # E
