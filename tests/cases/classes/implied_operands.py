# An operand is dropped only if another really says all that it does.
import functools
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any, NewType, Protocol, assert_type, cast

type Plain[**P, R] = Callable[P, R] & FunctionType


class Counts(Protocol):
    def count(self) -> int: ...


class Holds(Protocol):
    value: int


class Vague:
    value: Any = 1

    def count(self) -> Any:
        return 1


class Task:
    def __call__(self, number: int) -> str:
        return ""


def named[**P, R](function: Plain[P, R]) -> Plain[P, R]:
    print(function.__name__, function.__code__.co_name)
    inspect(function)
    return function


def inspect(function: FunctionType) -> None: ...


@named
def double(number: int) -> str:
    return "x" * number


class Service:
    def __init__(self, job: Callable[[int], str] & FunctionType) -> None:
        self.job = job
        self.jobs: list[Plain[[int], str]] = [job, double, lambda number: ""]

    @named
    def run(self, number: int) -> str:
        return self.job(number) + self.jobs[0].__name__


def vague(thing: Vague & Counts & Holds, step: functools.partial[str] & Callable[[int], str]) -> None:
    thing.count().upper()  # E
    thing.value.upper()  # E
    step("one")  # E


def made() -> Vague & Counts:
    return Vague()


kept: Vague & Counts = Vague()
stored: list[Vague & Counts] = [Vague(), made(), kept]
vague(Vague(), functools.partial(double)) if stored == [] else None
Flag = NewType("Flag", int)


def takes_flag(flag: Flag) -> None: ...


def switch(flag: Flag & bool) -> bool:
    takes_flag(flag)
    return flag


def wrong(numbers: Sequence[int]) -> None:
    Service(Task())  # E
    double("two")  # E
    Service(double).run("one")  # E
    switch(True)  # E
    switch(Flag(2))  # E


assert_type(double(1), str)
assert Service(double).run(1) == "xdouble" and switch(cast(Flag & bool, True))
