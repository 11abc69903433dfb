# A hint goes around what is read, and never around what is stored, deleted or matched.
from typing import Protocol, cast


class Stamped(Protocol):
    stamp: float


class Note:
    text = "hello"


def stamped[T](thing: T) -> T & Stamped:
    setattr(thing, "stamp", 1.5)
    return cast(T & Stamped, thing)


class Slot[T]:
    def __init__(self, thing: T) -> None:
        self.things = [thing]

    @property
    def held(self) -> T & Stamped:
        return stamped(self.things[-1])

    @held.setter
    def held(self, thing: T) -> None:
        self.things.append(thing)

    @held.deleter
    def held(self) -> None:
        self.things.pop()


def stores(slot: Slot[Note]) -> int:
    slot.held, [slot.held, *_] = Note(), [Note()]
    for slot.held in [Note()]:
        pass
    [None for slot.held in [Note()]]
    del (slot.held, slot.held)
    match Note():
        case slot.held:
            return 0
    return len(slot.things)


def retyped[T](first: T & Stamped, second: T) -> T:
    first = stamped(second)
    print(first.stamp)
    first = second  # E
    return first


def captured(note: Note & Stamped, other: Note & Stamped) -> None:
    def show() -> None:
        print(note.stamp)

    note = other


def kept[T](thing: T) -> T:
    return print(stamped(copy := thing).stamp) or copy


assert stores(Slot(Note())) == 3 and kept(Note()).text == "hello"
assert f"{stamped(Note()).stamp:{stamped(Note()).text.count('l')}}" == "1.5"
