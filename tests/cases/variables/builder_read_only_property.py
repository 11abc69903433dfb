from typing import Protocol

class Prop(Protocol):
    @property
    def size(self) -> int: ...
class B[T]:
    def prop(self) -> "B[T & Prop]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
def use() -> None:
    B().prop().build().size = 3  # E
