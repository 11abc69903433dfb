# Generic functions whose `T & X` stands in a list, a box or a callback.
from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeGuard, TypeVar, assert_type, cast, runtime_checkable

T = TypeVar("T")


class Named(Protocol):
    name: str


@runtime_checkable
class Aged(Protocol):
    age: int


class Animal:
    legs = 4


class Robot:
    volts = 5


class Cyborg(Animal, Robot):
    name = "Rex"
    age = 3


class Box[V]:
    def __init__(self, item: V) -> None:
        self.item = item


def collect[V](things: Iterable[V], into: list[V & Robot]) -> list[V & Robot]:
    for thing in things:
        if isinstance(thing, Robot):
            for target in [into]:
                target.append(thing)
        into.append(thing)  # E
    return into


def visit(thing: T, then: Callable[[T & Robot], object]) -> None:
    match thing:
        case Robot():
            then(thing)
        case _:
            then(thing)  # E


def unbox[V](box: Box[V & Aged], fallback: V) -> V:
    return box.item if box.item.age > 1 else fallback


def first_or[V](things: Sequence[V & Aged], fallback: V) -> V:
    both = [fallback, *things]
    return things[0] if things[0].age else both[0]


def printer[V](sample: V) -> Callable[[V & Robot], int]:
    def show(robot: V & Robot) -> int:
        return robot.volts

    return show


def is_aged[V](thing: V) -> TypeGuard[V & Aged]:
    return hasattr(thing, "age")


def aged[V](thing: V) -> V & Aged:
    setattr(thing, "age", 1)
    return cast(V & Aged, thing)


def fill[V](things: list[V & Aged], *more: V) -> None:
    boxes = {"all": things}
    for one in more:
        boxes["all"].append(one if is_aged(one) else aged(one))
        boxes["all"].append(one)  # E


def forward[U](seed: U, both: list[U & Robot]) -> U:
    visit(seed, both.append)
    printer(seed)(both[0])
    printer(seed)(seed)  # E
    return collect([seed], both)[0]


def move[V](robots: list[V & Robot], into: list[V]) -> None:
    into.extend(robots)


def only_cyborgs(cyborg: Cyborg) -> None: ...


def use(both: list[Animal & Robot], cyborgs: list[Cyborg], animals: list[Animal], person: Named & Aged) -> None:
    print(collect(animals, both)[0].legs, collect(cyborgs, cyborgs)[0].name, first_or([person], person).name)
    visit(Animal(), lambda one: one.legs + one.volts)
    printer(Animal())(Cyborg())
    assert_type(unbox(Box(Cyborg()), Cyborg()), Cyborg)
    move(both, animals)
    move([Cyborg()], cyborgs)
    move([Robot()], animals)  # E
    move(both, (animals + animals)[:1])  # W: approximated
    collect(animals, animals)  # E
    collect(animals, cyborgs)  # E
    visit(Animal(), only_cyborgs)  # E
    visit(Animal(), lambda one: one.name)  # E
    printer(Animal())(Robot())  # E
    print(unbox(Box(Cyborg()), Animal()).volts)  # E
    print(first_or([person], Animal()).legs)  # E


found: list[Animal & Robot] = []
assert len(collect([Animal()], found)) == 1 and printer(Animal())(Cyborg()) == 5
