import os
from collections.abc import Callable, Container, Iterable, Sized
from typing import Optional, Protocol, TypedDict, TypeVar, Union, cast, get_type_hints

T = TypeVar("T")


class Named(Protocol):
    name: str


class Walks(Protocol):
    def walk(self) -> int: ...


class Swims(Protocol):
    def swim(self) -> int: ...


class Animal:
    legs = 4


class Dog(Animal):
    name = "Rex"


class Identified(TypedDict):
    id: int


class Titled(TypedDict, total=False):
    title: str


def find(items: Iterable[T] & Container[T] & Sized, path: Optional[os.PathLike[str] & Sized] = None) -> T:
    return next(iter(items))


def move(animal: Union[Walks, Swims] & Named, hook: Callable[[T], Optional[T]] & Named, row: Identified & Titled) -> str:
    return animal.name


def pet(animal: Animal & Named) -> Animal & Named:
    return animal


def named(thing: T) -> T & Named:
    setattr(thing, "name", "new")
    return cast(T & Named, thing)


def call(thing: T & Named) -> T:
    return thing


assert find([1]) == 1 and pet(Dog()).legs == 4
assert call(named(Animal())).legs == 4
assert all(get_type_hints(function) for function in (find, move, pet, call))
