from datetime import date
from typing import Generic, Protocol, TypeVar

from pydantic import BaseModel, Field

T = TypeVar("T")


class User(BaseModel):
    name: str = Field(min_length=1)


class Audit(BaseModel):
    created: date


class Page(BaseModel, Generic[T]):
    items: list[T]


class HasId(Protocol):
    id: int


class HasRank(Protocol):
    @property
    def rank(self) -> int: ...


class Tagged(Protocol[T]):
    tags: list[T]


class Greets(Protocol):
    def greet(self) -> str: ...


class Member(User, Audit):
    id: int
    password: str = "secret"

    @property
    def rank(self) -> int:
        return 1

    def greet(self) -> str:
        return f"hello, {self.name}"


MEMBER = Member(name="Ada", created=date(2020, 1, 2), id=7)
