# `S & Q`, where values of both come in.
from collections.abc import Callable
from typing import Generic, Protocol, TypeVar


class Record: ...


class Aged(Record):
    age = 0


class Homed(Record):
    city = ""


class Paid(Record):
    wage = 0


class Person(Aged, Homed): ...


class Worker(Person, Paid): ...


R = TypeVar("R", bound=Record, contravariant=True)


class Rule(Generic[R]):
    def __init__(self, test: Callable[[R], bool]) -> None:
        self._test = test

    def test(self, record: R) -> bool:
        return self._test(record)

    def __and__[Q: Record](self, other: "Rule[Q]") -> "Rule[R & Q]":
        def both(record: R & Q) -> bool:
            return self.test(record) and other.test(record)

        return Rule(both)

    def first[Q: Record](self, other: "Rule[Q]") -> "Rule[R & Q]":
        return self

    def second[Q: Record](self, other: "Rule[Q]", unrelated: "Rule[Paid]") -> "Rule[R & Q]":
        if other is unrelated:
            return unrelated  # E
        return other


def pick[A, B](value: A & B, one: list[A], other: list[B]) -> A & B:
    one.append(value)
    other.append(value)
    return value


class Named(Protocol):
    name: str


class Sized(Protocol):
    size: int


class Handler[A]:
    def handle(self, value: A) -> None: ...

    def then[B](self, other: "Handler[B]") -> "Handler[A & B]":
        return other


def use(adult: Rule[Aged], local: Rule[Homed], paid: Rule[Paid], known: Aged & Homed) -> None:
    (adult & local).test(Person())
    adult.first(local).test(known)
    (adult & local & paid).test(Worker())
    stored: Rule[Aged & Homed] = adult.first(local)
    swapped: Rule[Person] = local.first(adult)
    print(stored, swapped, pick(Person(), [Aged()], [Homed()]).city)
    (adult & local).test(Aged())  # E
    (adult & local & paid).test(Person())  # E
    too_wide: Rule[Aged] = adult & local  # E


def protocols(name: Handler[Named], size: Handler[Sized], both: Named & Sized, one: Named) -> None:
    name.then(size).handle(both)
    name.then(size).handle(one)  # E


assert (Rule[Aged](lambda one: one.age == 0) & Rule[Homed](lambda one: not one.city)).test(Person())
