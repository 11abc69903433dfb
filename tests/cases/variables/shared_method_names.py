# Code that only shares a name with an adding method or property is left as it is.
import inspect
from collections.abc import Callable
from typing import Any, Protocol, assert_type, cast


class Stamped(Protocol):
    stamp: float


class Note:
    text = "hello"


class Clerk[H]:
    def get[T](self, thing: T) -> T & Stamped:
        return cast(T & Stamped, thing)

    @property
    def value(self) -> H & Stamped | None:
        raise NotImplementedError


class Office:
    def __init__(self, clerks: list[Clerk[Note]]) -> None:
        self.spare = clerks[0] or clerks[1]


def unrelated(rows: Any, make: Callable[[], dict[str, list[int]]], pairs: list[tuple[str, dict[str, int]]]) -> None:
    either = make() or {}
    assert_type(either.get("a"), list[int] | None)
    for _, (_, row) in enumerate(pairs):
        assert_type(row.get("a"), int | None)
    print(sorted(pairs, key=lambda pair: pair[1].get("a") or 0))


def related(offices: list[Office], clerk: Clerk[Note], thing: object) -> None:
    for _, office in enumerate(offices):
        assert_type(office.spare.get(Note()).stamp, float)
    print(sorted([clerk], key=lambda one: one.get(Note()).stamp))
    if clerk.value is not None:
        assert_type((clerk.value.stamp, clerk.value.text), tuple[float, str])
    if isinstance(thing, Clerk):
        assert_type(thing.get(Note()).stamp, float)


assert "_value" not in inspect.getsource(unrelated)
