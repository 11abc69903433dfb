# flags: --overlap merge
from typing import Protocol, Final

class A(Protocol):
    x: Final[int] = 1  # type: ignore[misc, unused-ignore]
class B(Protocol):
    x: Final[bool] = True  # type: ignore[misc, unused-ignore]
def f(v: A & B) -> None: ...
def wrong(v: A & B) -> str:
    return v.x  # E
