from collections.abc import Callable
from typing import Any, Protocol, cast

class Named(Protocol):
    name: str

def nm[F: Callable[..., Any]](f: F) -> F & Named:
    return cast(F & Named, f)
class Base:
    @nm
    def m(self, a: int) -> int: return a
class Sub(Base):
    @nm
    def m(self, a: int) -> int: return a
def wrong() -> None:
    Sub().m("a")  # E
