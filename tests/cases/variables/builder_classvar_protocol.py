from typing import Protocol, ClassVar

class V(Protocol):
    v: ClassVar[int]
class B[T]:
    def v(self) -> "B[T & V]": raise NotImplementedError
    def build(self) -> T: raise NotImplementedError
def need(x: V) -> None: ...
def use() -> None:
    need(B().v().build())
    B().v().build().v = 2  # E
