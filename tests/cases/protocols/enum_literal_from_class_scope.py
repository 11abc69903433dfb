from typing import Literal, Protocol, Sized, Callable
import enum
class K:
    class E(enum.Enum):
        X = 1
    def m(self, f: Callable[[Literal[E.X]], int] & Sized) -> None: ...
    def wrong(self, f: Callable[[Literal[E.X]], int] & Sized) -> None:
        f(K.E.X)
        f(1)  # E
