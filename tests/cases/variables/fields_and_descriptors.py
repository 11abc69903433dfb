# A variable with a protocol in fields, descriptors and decorators.
import functools
from collections.abc import Callable, Awaitable, Sequence, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol, Self, cast, assert_type, overload, NamedTuple, final, NewType, Literal


class Timed(Protocol):
    seconds: float


class Tagged(Protocol):
    tags: list[str]


@dataclass
class Envelope[T]:
    payload: T & Tagged
    others: list[T & Tagged] = field(default_factory=list)

    def tags(self) -> list[str]:
        return self.payload.tags + [tag for one in self.others for tag in one.tags]

    def unwrap(self) -> T:
        return self.payload


@dataclass
class Mail:
    body: str
    tags: list[str] = field(default_factory=list)


assert Envelope(Mail("a")).unwrap().body == "a"


def bad() -> None:
    Envelope("text")  # E


class Field[T]:
    def __init__(self, kind: type[T]) -> None:
        self.kind = kind

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T & Timed: ...
    def __get__(self, instance: object, owner: type) -> Self | T & Timed:
        if instance is None:
            return self
        return cast(T & Timed, self.kind())


class Job:
    name = "j"


class Owner:
    job = Field(Job)


def read(owner: Owner) -> float:
    print(owner.job.name, Owner.job.kind)
    return owner.job.seconds


def timed[F: Callable[..., Any]](function: F) -> F & Timed:
    setattr(function, "seconds", 0.0)
    return cast(F & Timed, function)


@timed
def first[T](items: Sequence[T]) -> T:
    return items[0]


class Maker:
    @classmethod
    @timed
    def make(cls, size: int) -> "Maker":
        return cls()

    @staticmethod
    @timed
    def helper[T](value: T) -> list[T]:
        return [value]


assert_type(first([1]), int)
assert_type(Maker.helper("a"), list[str])
assert first.seconds == Maker.make.seconds == Maker.helper.seconds == 0.0


class Bag[T]:
    def __init__(self, *items: T) -> None:
        self.items = items

    def __iter__(self) -> Iterator[T & Timed]:
        return iter(cast(Sequence[T & Timed], self.items))

    def __getitem__(self, index: int) -> T & Timed:
        return cast(T & Timed, self.items[index])

    def plain(self) -> T:
        return self.items[0]


def bag() -> None:
    jobs = Bag(Job())
    print(jobs[0].seconds, jobs[0].name, [job.seconds for job in jobs], jobs.plain().name)
    for job in jobs:
        print(job.seconds, job.name)
    print(jobs.plain().seconds)  # E
