# A container without an annotation, whose items were tested or added to, has the type that the user would declare.
from typing import Protocol, TypeGuard, cast, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"
    pages = 1


@runtime_checkable
class Keyed(Protocol):
    key: str


class Soft: ...


@runtime_checkable
class Named(Protocol):
    name: str


def keyed_up[T](x: T) -> T & Keyed:
    return cast(T & Keyed, x)


def is_keyed[T](x: T) -> TypeGuard[T & Keyed]:
    return isinstance(x, Keyed)


def tested(items: list[Item]) -> list[Item & Keyed]:
    found = [i for i in items if isinstance(i, Keyed)]
    return found


def guarded(items: list[Item]) -> dict[str, Item & Keyed]:
    found = {i.key: i for i in items if is_keyed(i)}
    return found


def appended(items: list[Item]) -> list[Item & Soft]:
    out = []
    for i in items:
        if isinstance(i, Soft):
            out.append(i)
    return out


def added(items: list[Item]) -> list[Item & Keyed]:
    made = [keyed_up(i) for i in items]
    return made


def protocols(items: list[Named]) -> list[Named & Keyed]:
    found = [i for i in items if isinstance(i, Keyed)]
    return found


def added_to_protocol(items: list[Named]) -> list[Named & Keyed]:
    found = [keyed_up(i) for i in items]
    return found


def negated(items: list[Item]) -> list[Item & Keyed]:
    found = [i for i in items if not isinstance(i, Keyed)]
    return found  # E


def unordered(items: list[Item]) -> list[Item & Keyed]:
    return sorted(i for i in items if isinstance(i, Keyed))  # E


def from_generator(items: list[Item]) -> list[Item & Keyed]:
    found = list(i for i in items if isinstance(i, Keyed))
    found.sort(key=lambda i: i.key)
    found.append(Book())
    return found


# Its name is also that of the comprehensions' variable above.
def i[T](items: list[T]) -> list[T & Keyed]:
    found = [i for i in items if isinstance(i, Keyed)]
    return found


class Shelf:
    def __init__(self, items: list[Item]) -> None:
        self.keyed = [i for i in items if isinstance(i, Keyed)]

    def all(self) -> list[Item & Keyed]:
        return self.keyed


def take(xs: list[Item & Keyed]) -> None: ...
def displayed(x: Item, y: object) -> None:
    if isinstance(x, Keyed) and isinstance(y, Item) and isinstance(y, Keyed):
        pair = [x, y]
        take(pair)
    match x:
        case Keyed():
            one = [x]
            take(one)


def of_subclass(books: list[Book], items: list[Item]) -> None:
    print([b for b in books if isinstance(b, Keyed)][0].pages)
    for item in items:
        if not isinstance(item, Book):
            continue
        if isinstance(item, Keyed):
            kept = [item]
            print(kept[0].pages)
