from typing import Protocol, Literal
from .a import P
from .b import Q
from . import a
class R(Protocol):
    v: Literal[a.Kind.X]
x: P & Q  # E: conflicting-member
y: P & R
