from typing import Sized
from .compat import A
def f(x: "A & Sized") -> None: ...
def wrong() -> None:
    f("sized")  # E
