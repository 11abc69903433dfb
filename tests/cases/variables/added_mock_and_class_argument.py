# Narrowing cannot add a class that inherits from `Any`, nor add to a class object.
from typing import Protocol, cast
from unittest.mock import Mock


class Database:
    def query(self, text: str) -> int:
        return 1


def fake[T](cls: type[T]) -> T & Mock:
    return cast(T & Mock, Mock(spec=cls))


def untouched[T](cls: type[T]) -> None:
    fake(cls).assert_not_called()  # W: approximated


def ask(database: Database & Mock) -> None:
    database.query("a")


def misuse() -> None:
    database = fake(Database)
    database.query(1)  # E


class Stamped(Protocol):
    stamp: float


def stamped[T](thing: T) -> T & Stamped:
    return cast(T & Stamped, thing)


database = fake(Database)
ask(database)
database.assert_not_called()
same: object = stamped(Database)  # W: approximated
assert same is Database
