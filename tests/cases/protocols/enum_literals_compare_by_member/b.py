from typing import Protocol, Literal
import enum
class Kind(enum.Enum):
    X = 1
class Q(Protocol):
    v: Literal[Kind.X]
