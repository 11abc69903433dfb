from typing import Literal, Protocol
class P(Protocol):
    n: Literal[1_000, 0x10]
class Q(Protocol):
    n: Literal[1000, 16]
x: P & Q
def wrong(both: P & Q) -> None:
    both.n = 16
    both.n = 10  # E
