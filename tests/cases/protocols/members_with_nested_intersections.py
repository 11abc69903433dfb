from typing import Hashable, Protocol, Sized
X = Sized & Hashable
class P(Protocol):
    v: Sized & Hashable
class Q(Protocol):
    v: X & Sized
x: P & Q
def wrong(both: P & Q) -> None:
    both.v = "sized and hashable"
    both.v = 1  # E
