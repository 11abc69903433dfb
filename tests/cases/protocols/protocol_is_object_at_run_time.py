from typing import TYPE_CHECKING
if TYPE_CHECKING:
    from typing import Protocol
else:
    Protocol = object
class A(Protocol):
    a: int
class B(Protocol):
    b: int
def f(x: "A & B") -> None: ...
def wrong(a: A) -> None:
    f(a)  # E
