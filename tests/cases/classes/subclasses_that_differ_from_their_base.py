# Any subclass fits `Class & P`, whatever it overrides and however its type arguments are found.
import io
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Protocol, dataclass_transform


class Tagged(Protocol):
    tag: str


class HasHour(Protocol):
    @property
    def hour(self) -> int: ...


class Buffered(Protocol):
    def getvalue(self) -> str: ...


class Moves(Protocol):
    def move_to_end(self, key: str, last: bool = True) -> None: ...


@dataclass
class Entity:
    id: int


@dataclass
class User(Entity):
    tag: str


class Door:
    def close(self) -> None: ...


class Gate(Door):
    tag = ""

    def close(self, force: bool) -> None: ...  # type: ignore[override]  # pyright: ignore[reportIncompatibleMethodOverride]


class Mixin: ...


class Pile[T](Mixin, list[T]):
    tag = ""


@dataclass_transform(kw_only_default=True)
class Model:
    def __init__(self, **fields: object) -> None: ...


class Post(Model):
    tag: str


def entity(value: Entity & Tagged) -> None: ...
def moment(value: date & HasHour) -> None: ...
def stream(value: io.IOBase & Buffered) -> None: ...
def mixin(value: Mixin & Tagged) -> None: ...
def numbers(value: list[int] & Tagged) -> None: ...
def table(value: dict[str, int] & Moves) -> None: ...
def model(value: Model & Tagged) -> None: ...
def door(value: Door & Tagged) -> Hashable:
    return value


entity(User(1, "a"))
moment(datetime.now())
stream(io.StringIO())
door(Gate())
mixin(Pile[int]())
numbers(Pile())
table(OrderedDict())
model(Post(tag="a"))

entity(Entity(1))  # E
moment(date.today())  # E
numbers(Pile[str]())  # E
model(Model())  # E
