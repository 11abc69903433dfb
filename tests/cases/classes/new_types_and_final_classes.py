import enum
from dataclasses import dataclass
from typing import NamedTuple, NewType, Protocol, TypeGuard, TypeIs, cast, final, Literal, SupportsInt, assert_type
from collections.abc import Hashable, Sized

UserId = NewType("UserId", int)
Positive = NewType("Positive", int)
Email = NewType("Email", str)
Verified = NewType("Verified", str)


def find(id: UserId) -> None: ...
def scale(by: Positive) -> None: ...


def both(id: UserId & Positive, mail: Email & Verified & Sized) -> int:
    find(id)
    scale(id)
    return id + len(mail.upper())


def is_positive(value: int) -> TypeIs[Positive]:
    return value > 0


def use(id: UserId, good: UserId & Positive, mail: Email & Verified) -> None:
    both(good, mail)
    both(id, mail)  # E
    both(1, mail)  # E
    both(good, Email("a"))  # E


class Colour(enum.Enum):
    RED = 1


Warm = NewType("Warm", Colour)


def paint(colour: Warm & Hashable) -> str:
    return colour.name


@final
@dataclass(frozen=True)
class Reply:
    body: str | None


class HasBody(Protocol):
    @property
    def body(self) -> str: ...


def has_body(reply: Reply) -> TypeGuard[Reply & HasBody]:
    return reply.body is not None


def show(reply: Reply & HasBody) -> str:
    return reply.body.upper()


def all_of(replies: list[Reply]) -> list[Reply & HasBody]:
    return [reply for reply in replies if has_body(reply)]


def go(reply: Reply) -> None:
    show(reply)  # E
    if has_body(reply):
        show(reply)


class Row(NamedTuple):
    body: str | None


def row(one: Row & HasBody) -> str:
    return one.body.upper()


assert [show(one) for one in all_of([Reply("a"), Reply(None)])] == ["A"] and paint(Warm(Colour.RED)) == "RED"
