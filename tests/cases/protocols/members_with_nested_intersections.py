from typing import Hashable, Protocol, Sized
X = Sized & Hashable
class P(Protocol):
    v: Sized & Hashable
class Q(Protocol):
    v: X & Sized
x: P & Q
