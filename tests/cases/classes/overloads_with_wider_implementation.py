# The implementation of overloads may take a wider type than an intersection in one of them.
from collections.abc import Sequence
from typing import Protocol, assert_type, overload


class Located(Protocol):
    latitude: float


class Row:
    id = 1


class Marked: ...


class City(Row, Marked):
    latitude = 52.0


@overload
def latitude(row: Row & Located) -> float: ...
@overload
def latitude(row: Row) -> float | None: ...
def latitude(row: Row) -> float | None:
    assert_type(row.id, int)
    return getattr(row, "latitude", None)


class Table:
    @overload
    def count(self, marked: Row & Marked, /) -> int: ...
    @overload
    def count(self, located: Sequence[Row & Located], /) -> int: ...
    def count(self, rows: Row | Sequence[Row], /) -> int:
        return rows.id if isinstance(rows, Row) else len(rows)


assert assert_type(latitude(City()), float) == 52.0
assert assert_type(latitude(Row()), float | None) is None
assert Table().count(City()) == Table().count([City()]) == 1


def misuse() -> None:
    Table().count(Row())  # E
