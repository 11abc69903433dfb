"""A decorator that keeps a function's signature and gives it an attribute."""

import functools
from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class Counted(Protocol):
    calls: int


def counted(function: F) -> F & Counted:
    @functools.wraps(function)
    def wrapper(*args: object, **kwargs: object) -> object:
        result.calls += 1
        return function(*args, **kwargs)

    result = cast(F & Counted, wrapper)
    result.calls = 0
    return result
