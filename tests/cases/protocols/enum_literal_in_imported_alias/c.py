from collections.abc import Sized
from .a import P
def f(x: P & Sized) -> None: ...
def wrong(x: P & Sized) -> str:
    return x.v  # E
