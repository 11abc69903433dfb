# `isinstance(x, A & P)` answers as the two tests would, and a class pattern does too.
import pickle
from abc import ABCMeta
from collections.abc import Callable, Hashable, Sized
from dataclasses import dataclass
from functools import singledispatch
from typing import Protocol, runtime_checkable


class Event: ...


@runtime_checkable
class Closes(Protocol):
    def close(self) -> None: ...


@runtime_checkable
class HasBody(Protocol):
    @property
    def body(self) -> str: ...


@dataclass
class Click(Event):
    x: int = 0


class Proxy(Event):
    def __getattr__(self, name: str) -> object:
        return 1


class Lazy(Click):
    @property
    def body(self) -> str:
        raise RuntimeError("the getter ran")


class Registered(Event): ...


ABCMeta.register(Sized, Registered)


def agree(value: object) -> bool:
    return (
        isinstance(value, Event & Hashable) == (isinstance(value, Event) and isinstance(value, Hashable))
        and isinstance(value, Event & Sized) == (isinstance(value, Event) and isinstance(value, Sized))
        and isinstance(value, Event & Closes) == (isinstance(value, Event) and isinstance(value, Closes))
        and isinstance(value, Event & HasBody) == (isinstance(value, Event) and isinstance(value, HasBody))
    )


assert all(agree(value) for value in [Event(), Click(), Proxy(), Lazy(), Registered(), 1])


@singledispatch
def kind(value: object) -> str:
    return "other"


@kind.register
def _(value: Event & Hashable) -> str:
    return "hashable"


assert [kind(Event()), kind(Click())] == ["hashable", "other"]

Filled = Click & HasBody


def place(value: object) -> int:
    match value:
        case Filled(0):
            return -1
        case Filled(x=x):
            return x
    return 0


def misread(value: object) -> int:
    match value:
        case Filled():
            return value.body  # E
    return 0


assert [place(Lazy()), place(Lazy(2)), place(Click(2))] == [-1, 2, 0]


class Secretive(Protocol):
    __key: int


class Locked(Event):
    _Secretive__key = 1


assert [isinstance(value, Event & Secretive) for value in [Locked(), Event()]] == [True, False]


class Box[T]: ...


class Action(Event):
    def __call__(self) -> None: ...


def is_action(cls: type[object]) -> bool:
    return issubclass(cls, Event & Callable)


assert is_action(Action) and not is_action(Event)
assert isinstance(pickle.loads(pickle.dumps(Box[Event & Closes]())), Box)
