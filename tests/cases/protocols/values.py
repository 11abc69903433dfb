import enum
import os
import re
from typing import Protocol


class Combinable(type):
    def __and__(cls, other: type) -> str:
        return f"{cls.__name__} and {other.__name__}"


class IsOwner(metaclass=Combinable): ...


class IsActive(metaclass=Combinable): ...


class Colour(enum.Flag):
    RED = 1
    BLUE = 2


class Named(Protocol):
    name: str


class Aged(Protocol):
    age: int


def shadowed(Named: set[int], Aged: set[int]) -> set[int]:
    return Named & Aged


RULES = [IsOwner & IsActive]
FLAGS = re.I & re.M | os.O_RDONLY & ~os.O_APPEND
NONE = Colour["RED"] & Colour["BLUE"]
COMMON = [Named & Aged for Named, Aged in [({1}, {1})]]
TABLE = {"Named & Aged": 1}

assert RULES == ["IsOwner and IsActive"]
assert not NONE and COMMON == [{1}] and shadowed({1}, {2}) == set()
assert TABLE["Named & Aged"] == 1 and list(TABLE) == ["Named " + "& Aged"]
