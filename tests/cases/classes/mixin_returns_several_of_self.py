from collections.abc import Sequence
from typing import Generic, Self, TypeVar

T = TypeVar("T")


class Query(Generic[T]):
    def __init__(self, cls: type[T]) -> None: ...

    def all(self) -> Sequence[T]:
        return []


class Base:
    key = 0


class Soft:
    @classmethod
    def alive(cls: type[Self & Base]) -> Sequence[Self & Base]:
        return Query(cls).all()

    def others(self: Self & Base) -> Sequence[Self & Base]:
        return [Base()]  # E


class User(Soft, Base):
    name = ""


assert [(user.name, user.key) for user in User.alive()] == []
