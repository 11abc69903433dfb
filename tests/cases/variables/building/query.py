from __future__ import annotations

from decimal import Decimal
from types import SimpleNamespace
from typing import Protocol, Self, cast


class Table(Protocol):
    table: str


class Joined(Table, Protocol):
    def partner(self, index: int, /) -> str: ...


class Limit[N](Protocol):
    limit: N


class Priced(Protocol):
    @property
    def price(self) -> Decimal: ...


class Query[T]:
    def __init__(self, fields: dict[str, object] | None = None) -> None:
        self._fields = fields or {}

    def table(self, name: str) -> Query[T & Table]:
        return Query({**self._fields, "table": name})

    def join(self) -> Query[T & Joined]:
        return cast("Query[T & Joined]", self)

    def limit[N](self, limit: N) -> Query[T & Limit[N]]:
        return Query({**self._fields, "limit": limit})

    def preset(self) -> Query[T & Table & Limit[int]]:
        return self.table("users").limit(10)

    def wrong(self) -> Query[T & Table & Limit[int]]:
        return self.limit(10)  # E

    def logged(self) -> Self:
        return self

    async def priced(self: Query[T & Table]) -> Query[T & Table & Priced]:
        raise NotImplementedError

    def build(self) -> T:
        return cast(T, SimpleNamespace(**self._fields))
