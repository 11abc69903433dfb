from typing import Protocol
class P(Protocol):
    @property
    def v(self) -> int: ...
class Q(Protocol):
    @property
    def v(self) -> int: ...
    @v.deleter
    def v(self) -> None: ...
def f(x: P & Q) -> None: ...  # E: conflicting-member
