from collections.abc import Callable
from typing import Any, ClassVar, Protocol, Self, TypeVar, cast

from typing_protocol_intersection import ProtocolIntersection as Has

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


class Stored(Protocol):
    table: ClassVar[str]
    row_id: int

    @classmethod
    def load(cls, key: int) -> Self: ...
    @property
    def is_saved(self) -> bool: ...


class Keyed[K](Protocol):
    key: K

    def lookup(self, key: K) -> int: ...


class Routed(Protocol):
    path: str


class Cached(Protocol):
    def clear(self) -> None: ...


def stored(table: str) -> Callable[[type[T]], type[Has[T, Stored]]]:
    def decorate(cls: type[T]) -> type[Has[T, Stored]]:
        setattr(cls, "table", table)
        return cast(type[Has[T, Stored]], cls)

    return decorate


def keyed[K, C](key: K) -> Callable[[type[C]], type[C & Keyed[K]]]:
    def decorate[D](cls: type[D]) -> type[D & Keyed[K]]:
        return cast(type[D & Keyed[K]], cls)

    return decorate


def both(cls: type[T]) -> type[T & Stored & Keyed[int]]:
    return keyed(1)(stored("both")(cls))


def forgetful(cls: type[T]) -> type[T & Stored]:
    return cls  # E


def cached(function: F) -> F & Cached:
    setattr(function, "clear", lambda: None)
    return cast(F & Cached, function)


def listed(function: F & Routed) -> F & Routed & Cached:
    print(function.path)
    return cached(function)


def logged(function: F) -> F:
    return function


class App:
    def route(self, path: str) -> Callable[[F], F & Routed]:
        def register(function: F) -> F & Routed:
            setattr(function, "path", path)
            return cast(F & Routed, function)

        return register


app = App()
