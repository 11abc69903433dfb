from typing import Protocol, cast, assert_type
from datetime import date
class Stamped(Protocol):
    def created(self) -> date: ...
    def tags(self) -> list[str]: ...
def stamped[T](cls: type[T]) -> type[T & Stamped]:
    return cast(type[T & Stamped], cls)
@stamped
class Event:
    date: str
    def list(self) -> None: ...
def use(e: Event) -> None:
    assert_type(e.created(), date)
    assert_type(e.tags(), list[str])
