import functools
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self, cast, final, overload


class Named(Protocol):
    name: str


class Copies(Protocol):
    def copy(self) -> Self: ...


class Note:
    text = "hello"


@final
class Seal: ...


def named[T](thing: T) -> T & Named:
    return cast(T & Named, thing)


def marked[F: Callable[..., Any]](function: F) -> F & Named:
    return cast(F & Named, function)


def labelled[T](cls: type[T]) -> type[T & Named]:
    return cast(type[T & Named], cls)


@overload
def either(thing: int) -> int: ...
@overload
def either[T](thing: T) -> T & Named: ...
def either(thing: object) -> object:
    return thing


class Session:
    def __enter__(self) -> Self & Named:  # W: approximated
        raise NotImplementedError


class Copying[T]:
    def copying(self) -> "Copying[T & Copies]":  # W: approximated
        raise NotImplementedError


@labelled  # W: approximated
class Point(NamedTuple):
    x: int


@marked  # W: approximated
@functools.cache
def slow() -> None: ...


class Factory:
    @property
    @marked  # W: approximated
    def made(self) -> None: ...


def use(anything: Any) -> None:
    print(named(Seal()))  # W: approximated
    print(either(anything))  # W: approximated
    print(either(Note()).name, either(1) + 1)


assert f"{named(1)=}" == "named(1)=1"  # W: approximated
