# The destination asks for `Book & Scored`, of which the call brings `Scored`. Only checkers know what `latest` returns.
import functools
from collections.abc import Sequence
from typing import Generic, Protocol, TypeVar, cast


class Model: ...


class Book(Model): ...


class Pen(Model): ...


class Scored(Protocol):
    score: int


M = TypeVar("M", bound=Model)
M_co = TypeVar("M_co", bound=Model, covariant=True)


class Rows(Generic[M_co]): ...


def scored(rows: Rows[M]) -> Rows[M & Scored]:
    return cast(Rows[M & Scored], rows)


def all_scored(rows: Sequence[M]) -> Sequence[M & Scored]:
    return cast(Sequence[M & Scored], rows)


def top(rows: Rows[Book & Scored]) -> None: ...


def count(rows: Sequence[Book & Scored], seen: list[Book & Scored]) -> int:
    return len(rows)


@functools.cache
def latest() -> Rows[Book]:
    return Rows()


@functools.cache
def pens() -> Rows[Pen]:
    return Rows()


def use(books: Sequence[Book], others: Sequence[Pen]) -> Rows[Book & Scored]:
    top(scored(latest()))
    top(scored(pens()))  # E
    top(latest())  # E
    count(all_scored(books), [])
    count(all_scored(others), [])  # E
    rows: Rows[Book & Scored] = scored(latest())
    return rows
