# Protocols that no intersection names, and that ask for a read-only member and for one that is new in Python 3.14.
from enum import Enum
from pathlib import Path
from typing import Protocol


class HasValue(Protocol):
    @property
    def value(self) -> object: ...


class Copies(Protocol):
    def copy(self) -> object: ...


class Tagged(Protocol):
    def tag(self) -> str: ...


class Mode(Enum):
    ON = 1

    def tag(self) -> str:
        return "mode"


class Home(Path):
    def tag(self) -> str:
        return "home"


def show(mode: Enum & Tagged, folder: Path & Tagged) -> HasValue:
    return mode


def use() -> None:
    show(Mode.ON, Home())
    show(Mode.ON, Path())  # E
