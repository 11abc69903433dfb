from enum import Enum
from typing import Protocol


class Boat:
    def __init__(self, knots: int = 1) -> None:
        self.knots = knots


class Insured:
    def __init__(self, years: str = "") -> None:
        self.years = years


class Named(Protocol):
    @property
    def name(self) -> str: ...


class Labelled(Protocol):
    def label(self) -> str: ...


class Harbour:
    def __init__(self) -> None:
        self.moored: list[Boat & Insured] = []
        self.known: dict[str, Boat & Named] = {}

    def flagship(self) -> Boat & Insured:
        return self.moored[0]


def pick[E: Enum & Labelled](kind: type[E]) -> E:
    return next(iter(kind))
