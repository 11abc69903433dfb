from typing import Protocol, Literal
import enum
class Kind(enum.Enum):
    X = 1
class Bx[T](Protocol):
    v: T
P = Bx[Literal[Kind.X]]
