from collections.abc import Callable
from typing import Protocol

class Named(Protocol):
    name: str

def nm[**P, R](f: Callable[P, R]) -> Callable[P, R] & Named:
    raise NotImplementedError
def use() -> None:
    class K:
        @nm
        def m(self, x: int) -> str:
            return str(x)
    K().m(1)
    K().m("one")  # E
