from typing import Protocol, Generic, TypeVar

class Named(Protocol):
    name: str

class Closes(Protocol):
    def close(self) -> None: ...

T = TypeVar("T")
class B(Generic[T]):
    def name(self) -> "B[T & Named]": raise NotImplementedError
    def closing(self) -> "B[T & Closes]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
