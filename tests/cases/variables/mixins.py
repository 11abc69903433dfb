from collections.abc import Sequence
from enum import Enum
from typing import Protocol, Self, TypeVar


class Model:
    key = 1

    def save(self) -> int:
        return self.key

    def copy(self) -> Self:
        return self

    @classmethod
    def table(cls) -> str:
        return "models"


class Named(Protocol):
    name: str


class Logs:
    def save(self: Self & Model) -> int:
        return super().save() + self.key

    @classmethod
    def table(cls: type[Self & Model]) -> str:
        return "logged " + super().table()

    def tagged[V](self: Self & Model, value: V) -> tuple[Self, V]:
        return self.copy(), value

    def merged[S: Logs & Model](self: S, other: S) -> S:
        return other.copy() if other.key > self.key else self

    def greet(self: Self & Named & Model) -> Self:
        print(self.name, self.key)
        return self


class User(Logs, Model):
    name = "u"


class Anonymous(Logs, Model): ...


class Lookalike(Logs):
    key = 1

    def copy(self) -> Self:
        return self


M = TypeVar("M", bound=Model & Logs)


def copied(model: M) -> M:
    return model.copy()


class Cache[C: Model & Logs]:
    def __init__(self, items: Sequence[C]) -> None:
        self.items = items

    def fresh(self) -> list[C]:
        return [item.copy() for item in self.items]


def instance_of[T](given: type[T] | T & Model, default: T) -> T:
    return default


def table_of[T](kind: type[T & Model], default: T) -> T:
    print(kind.table(), kind.key)
    return kind()


def passed_on[T: Model](given: T, other: T) -> T:
    return instance_of(given, other)


def code_of[T](error: T & Exception, default: T) -> T:
    print(error.args)
    return error


class Labels:
    def label(self: Self & Enum) -> str:
        return self.name.lower()


class Colour(Labels, Enum):
    RED = 1


def wrong() -> None:
    Lookalike().tagged(1)  # E
    Anonymous().greet()  # E
    User().merged(Lookalike())  # E
    copied(Model())  # E
    table_of(Lookalike, Lookalike())  # E
    code_of(1, 1)  # E


assert (User().save(), User.table(), User().tagged(1)[0].name, User().merged(User()).name) == (2, "logged models", "u", "u")
assert (copied(User()).name, Cache([User()]).fresh()[0].name, table_of(User, User()).name) == ("u", "u", "u")
assert Colour.RED.label() == "red" and User().greet().name == "u"
