# A generic collection whose items are all entities, whatever its argument.
from __future__ import annotations
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Callable, Generator, Iterable, Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar, assert_type, cast, overload


class Entity:
    id: str = "e"


class Person(Entity):
    name = "p"


class Rock:
    weight = 1


T = TypeVar("T")
U = TypeVar("U")


class Collection(Generic[T], ABC):
    @abstractmethod
    def add(self, *entities: T & Entity) -> None: ...

    @abstractmethod
    def __iter__(self) -> Iterator[T & Entity]: ...

    @property
    def view(self) -> Sequence[T & Entity]:
        return [*self]

    def ids(self) -> list[str]:
        return [one.id for one in self]

    def replace(self, *entities: T & Entity) -> None:
        self.add(*entities)

    def known(self, *entities: T & Entity) -> Iterable[T & Entity]:
        for entity in entities:
            if entity in self.view:
                yield entity


class Single(Collection[T]):
    def __init__(self, kind: type[T], *entities: T & Entity) -> None:
        self._entities: list[T & Entity] = [*entities]
        self._by_id: dict[str, T & Entity] = {}
        self.first: T & Entity | None = None

    def add(self, *entities: T & Entity) -> None:
        for entity in entities:
            self._entities.append(entity)
            self._by_id[entity.id] = entity
            self.first = self.first or entity

    def __iter__(self) -> Iterator[T & Entity]:
        return iter(self._entities)

    @overload
    def __getitem__(self, key: int) -> T & Entity: ...
    @overload
    def __getitem__(self, key: slice) -> Sequence[T & Entity]: ...
    def __getitem__(self, key: int | slice) -> T & Entity | Sequence[T & Entity]:
        return self._entities[key]

    def get(self, key: str) -> T & Entity | None:
        return self._by_id.get(key)

    def pop(self) -> T & Entity:
        entity = self._entities.pop()
        del self._by_id[entity.id]
        return entity


class Named(Protocol):
    name: str


def use(people: Single[Person], named: Single[Named]) -> None:
    people.add(Person())
    people.add(Rock())  # E
    people.add(Entity())  # E
    print(people[0].name, people[0].id, [one.name for one in people[1:]])
    named.add(Person())
    named.add(Entity())  # E
    print(named[0].name, named[0].id, named.pop().id, named.view[0].id)
    for one in named:
        print(one.id, one.name)
        print(one.weight)  # E
    found = named.get("a")
    if found:
        print(found.id, found.name)


single = Single(Person, Person())
single.add(Person())
assert single.ids() == ["e", "e"] and single.pop().name == "p"
