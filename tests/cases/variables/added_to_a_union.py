# Checkers narrow a union to the members that fit already. The others must not get lost in silence.
from typing import Protocol, TypeGuard, cast, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Rock:
    mass = 1


def keyed[T](x: T) -> T & Keyed:
    return cast(T & Keyed, x)


def is_keyed[T](x: T) -> TypeGuard[T & Keyed]:
    return hasattr(x, "key")


type Tree[X] = (X & Keyed) | list[Tree[X]]  # W: approximated


def use(either: Rock | Book, maybe: Rock | None) -> Rock & Keyed | Book:
    print(keyed(either).key)
    print(keyed(either).price)  # E
    print(keyed(maybe).mass)  # E
    if maybe:
        print(keyed(maybe).mass, keyed(maybe).key)
    if isinstance(either, Rock):
        print(keyed(either).mass, keyed(either).key)
    else:
        print(keyed(either).price)
    return keyed(either)


def guarded(either: Rock | Book) -> None:
    if is_keyed(either):  # W: approximated
        print(either.key)
