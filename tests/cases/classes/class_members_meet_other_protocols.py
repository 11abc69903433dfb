# An intersection has the members of its classes wherever a protocol asks for them, and takes every class that fits.
import enum
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sized
from contextlib import closing
from pathlib import Path
from typing import Protocol, SupportsInt


class Tagged(Protocol):
    tag: str


class Named(Protocol):
    name: str


class Opens(Protocol):
    def open(self) -> None: ...


class Settings: ...


class Secure(Settings): ...


class Door:
    name = "door"
    settings: Settings

    def open(self) -> None: ...
    def close(self) -> None: ...
    def __lt__(self, other: "Door") -> bool:
        return False


class Alarm: ...


class Gate(Door, Alarm):
    tag = "gate"
    settings: Secure  # pyright: ignore[reportIncompatibleVariableOverride]


class Label(str):
    tag = "label"


class Count(int):
    tag = "count"


class Table(dict[str, int]):
    tag = "table"


class Blob(bytes):
    tag = "blob"


class Home(Path):
    tag = "home"


class Mode(str, enum.Enum):
    ON = "on"


def doors(door: Door & Tagged, guarded: list[Door & Alarm], gate: Gate & Sized) -> None:
    named: Named = door
    opens: Opens = guarded[0]
    both: Door & Named = guarded[0]
    guarded.append(gate)
    guarded.append(Gate())
    with closing(door):
        print(sorted(guarded), named, opens, both, door.__class__.__name__, guarded[0].__class__().name)
    len(door)  # E
    tagged: Tagged = guarded[0]  # E


def standard(
    text: str & Tagged,
    number: int & Tagged,
    table: dict[str, int] & Tagged,
    blob: bytes & Tagged,
    path: Path & Tagged,
    mode: str & enum.Enum,
) -> None:
    whole: SupportsInt = number
    key: Hashable = text
    view: Mapping[str, int] = table
    letters: Iterable[str] = mode
    print(whole, key, view, letters, len(text), max(text, text), abs(number), sum([number]), range(number))
    print(dict(table), {**table}, memoryview(blob), os.fspath(path), float(number), mode.name)
    abs(text)  # E


def use(call: Callable[[Door & Tagged], None]) -> None:
    standard(Label(), Count(), Table(), Blob(), Home(), Mode.ON)
    standard("plain", Count(), Table(), Blob(), Home(), Mode.ON)  # E
    standard(Label(), Count(), Table(), Blob(), Home(), "on")  # E
    call(Gate())
    call(Door())  # E
