from collections.abc import Callable
from typing import TypeVar
from unittest.mock import Mock

T = TypeVar("T")


class Link: ...


class Closing: ...


class Socket(Link, Closing): ...


def test_for(cls: type[T]) -> Callable[[object], bool]:
    return lambda value: isinstance(value, cls)


def make(factory: Callable[[], T]) -> T:
    return factory()


assert test_for(Link & Closing)(Socket()) and not test_for(Link & Closing)(Link())

try:
    make(Link & Closing)
except TypeError as error:
    assert str(error) == "Link & Closing cannot be called, because it is not one class"
else:
    raise AssertionError("there is no class to make an instance of")


# The stub of `Mock` has `Any` as a base, but its class has no `&` of its own.
def is_mocked(value: object) -> bool:
    return isinstance(value, Link & Mock)


assert is_mocked(Mock(spec=Link)) and not is_mocked(Mock()) and not is_mocked(Link())
