from typing import Annotated
from typing import Protocol, runtime_checkable
@runtime_checkable
class A(Protocol):
    def a(self) -> int: ...
@runtime_checkable
class B(Protocol):
    def b(self) -> str: ...
@runtime_checkable
class C(Protocol):
    def c(self) -> bytes: ...
class AB:
    def a(self) -> int: return 1
    def b(self) -> str: return "b"
class OA:
    def a(self) -> int: return 1
def Depends(x: object) -> object: return x
def get_a() -> int: return 1
Dep = Annotated[A, Depends(get_a)]
