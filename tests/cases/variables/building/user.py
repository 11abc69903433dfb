from collections.abc import Sized
from typing import Protocol, TypeVar, assert_type, get_type_hints

from .query import Joined, Limit, Query, Table

T = TypeVar("T")


class Audited(Protocol):
    auditor: str


class AuditedQuery(Query[T]):
    def audit(self) -> "AuditedQuery[T & Audited]":
        raise NotImplementedError


def counted(query: Query[T]) -> Query[T & Sized]:
    raise NotImplementedError


def paged[R](query: Query[R & Table]) -> Query[R & Table & Limit[int]]:
    return query.limit(20)


Ready = Table & Limit[int]


def run(query: Query[Ready]) -> str:
    return query.build().table


def describe(query: Query[Table]) -> None: ...
def limited(row: Limit[int]) -> None: ...
def link(row: Joined) -> None: ...


async def use() -> None:
    assert_type(Query().limit("all").build().limit, str)
    assert_type(len(counted(Query()).build()), int)
    assert_type(AuditedQuery().audit().table("a").build().auditor, str)
    (await Query().table("a").priced()).build().price.sqrt()
    link(Query().join().logged().build())
    describe(Query().join().limit(1))
    run(paged(Query().table("a")))
    paged(Query().limit(1))  # E
    run(Query().table("a").limit("all"))  # E
    link(Query().table("a").build())  # E
    await Query().priced()  # E
    Query().build().partner(1)  # E
    print(Query().table("a").build().limit)  # E
    limited(Query().table("a").build())  # E


assert run(Query().preset()) == "users"
assert get_type_hints(run) and get_type_hints(Query.limit)
