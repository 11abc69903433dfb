# The aliases in `typing` lack the special methods of their classes.
from typing import AsyncGenerator, AsyncIterator, Generator, Protocol, runtime_checkable


@runtime_checkable
class Named(Protocol):
    __name__: str


def drain(items: AsyncIterator[int] & Named, more: AsyncGenerator[int, None] & Named) -> None: ...


def count() -> Generator[int, None, None]:
    yield 1


def name_of(items: Generator[int, None, None] & Named) -> str:
    return items.__name__


def misuse() -> None:
    name_of([1])  # E


assert isinstance(count(), Generator & Named)
