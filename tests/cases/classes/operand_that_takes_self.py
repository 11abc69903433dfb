# A subclass that fits does not keep a value from being passed to its own method.
from typing import Protocol, Self


class Logged(Protocol):
    def log(self) -> str: ...


class Money:
    def __add__(self, other: Self) -> Self:
        return self


class Euros(Money):
    def log(self) -> str:
        return "EUR"


def double(amount: Money & Logged) -> Money & Logged:
    return amount + amount


def fresh() -> Money & Logged:
    return Euros()


def misuse(amount: Money & Logged) -> None:
    double(Money())  # E
    print(amount + 1)  # E


amounts: list[Money & Logged] = [Euros(), fresh()]
assert (double(amounts[0]) + fresh()).log() == "EUR"
