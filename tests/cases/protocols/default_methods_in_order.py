# A class that inherits through an alias gets the default method of the alias's first operand.
from typing import Protocol


class Plain(Protocol):
    def greet(self) -> str:
        return "hello"


class Loud(Protocol):
    def greet(self) -> str:
        return "HELLO"

    def volume(self) -> int:
        return 11


def greeting(value: Loud & Plain) -> str:
    return value.greet()


Polite = Plain & Loud


class Guest(Polite): ...


assert greeting(Guest()) == "hello"
