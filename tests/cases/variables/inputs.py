from collections.abc import Callable, Generator, Iterable, Sequence, Sized
from typing import Generic, Protocol, TypeVar, assert_type

from typing_protocol_intersection import ProtocolIntersection as Has

T = TypeVar("T")
Labelled = TypeVar("Labelled", bound="Named")


class Named(Protocol):
    name: str


class Closes(Protocol):
    def close(self) -> None: ...


class Thing:
    name = "thing"


class File(Thing):
    def close(self) -> None: ...


class Lines(list[str]): ...


def old_style(things: dict[str, Has[T, Closes]]) -> list[T]:
    closed: list[T] = []
    for thing in things.values():
        thing.close()
        closed.append(thing)
    return closed


def unaffected(thing: T) -> T:
    return thing


def with_bound(thing: Labelled & Closes) -> Labelled:
    print(thing.name, thing.close)
    return thing


def only_once[X](thing: X & Closes) -> None:
    thing.close()


def optional[X](thing: X & Closes | None, *more: X & Closes) -> X | None:
    more[0].close()
    return thing


def mixed[X](first: X & Closes, second: X) -> list[X]:
    first.close()
    second.close()  # E
    return [first, second]


def generic_protocol[X, E](items: X & Iterable[E]) -> tuple[X, E]:
    return items, next(iter(items))


def with_class[X](thing: X & Thing) -> X:
    print(thing.name)
    return thing


def chained[X](thing: X & Closes & Named) -> X:
    only_once(thing)
    return with_bound(thing)


class Pool(Generic[T]):
    def __init__(self) -> None:
        self.items: list[T] = []

    def add(self, item: T) -> None: ...

    def retire(self, item: T & Closes) -> T:
        item.close()
        self.items.append(item)
        return item


class Guard[R]:
    def __init__(self, resources: Sequence[R & Closes]) -> None:
        self.resources: list[R & Closes] = list(resources)

    def release(self) -> R:
        self.resources[0].close()
        return self.resources[0]


type Closing[X] = X & Closes


def through_alias[X](thing: Closing[X]) -> X:
    thing.close()
    return thing


def stream[X](thing: X) -> Generator[X & Sized, None, None]:
    raise NotImplementedError


def callback[X](thing: X, then: Callable[[X & Closes], None]) -> None: ...


def use(closer: Closes) -> None:
    assert_type(old_style({"a": File()}), list[File])
    assert_type((unaffected(1), with_bound(File()), with_class(File())), tuple[int, File, File])
    assert_type(generic_protocol(Lines()), tuple[Lines, str])
    assert_type(Guard([File()]).release(), File)
    assert_type(through_alias(File()), File)
    assert_type(Pool[Thing]().retire(File()), Thing)
    mixed(File(), Thing())
    Pool[int]().add(1)
    old_style({"a": Thing()})  # E
    with_bound(closer)  # E
    only_once(Thing())  # E
    optional(Thing())  # E
    mixed(Thing(), File())  # E
    with_class(3)  # E
    Pool[Thing]().retire(Thing())  # E
    Pool[int]().retire(File())  # E
    Guard([Thing()])  # E
    through_alias(Thing())  # E


assert Pool[File]().retire(File()).name == "thing"
