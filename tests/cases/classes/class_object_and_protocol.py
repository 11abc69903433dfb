from collections.abc import Callable, Iterable
from typing import ClassVar, Protocol, assert_type


class HasTable(Protocol):
    table: str


class Loads(Protocol):
    def load(self, key: int) -> bytes: ...


class Model:
    version = 1


class Book(Model):
    table: ClassVar[str] = "books"

    def __init__(self, title: str) -> None: ...

    @classmethod
    def load(cls, key: int) -> bytes:
        return b""


class Draft(Model):
    def load(self, key: int) -> bytes:
        return b""


class Stray:
    table: ClassVar[str] = "strays"


def describe(kind: type[Model] & HasTable & Loads) -> str:
    return f"{kind.table.upper()} {kind.version} {kind.load(1)!r}"


def fetch(kind: type[Model] & Loads) -> None: ...
def table_of(kind: type[Model] & HasTable) -> None: ...


def default() -> type[Model] & Callable[[str], Model]:
    return Book


def make_book(title: str) -> Model:
    return Book(title)


def build(kind: type & Callable[[str], Model]) -> Model:
    return kind(kind.__name__)


registry: dict[str, type[Model] & Callable[[str], Model]] = {"book": Book}
registry["other"] = default()

assert describe(Book) == "BOOKS 1 b''" and registry["book"]("a").version == build(Book).version
assert_type(default()("a").version, int)


def wrong() -> None:
    fetch(Draft)  # E
    table_of(Stray)  # E
    table_of(Draft)  # E
    table_of(Book("a"))  # E
    build(Draft)  # E
    build(make_book)  # E
    default()(1)  # E
    registry["draft"] = Draft  # E


def special(kind: type[Model] & Iterable[Model]) -> None: ...  # W: approximated
