"""Classes, and generic containers of their intersections."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar, cast, final, overload

from typing_extensions import Self, override

if TYPE_CHECKING:
    from pathlib import Path

T = TypeVar("T")
M = TypeVar("M")
E = TypeVar("E", bound="Entity")


class Entity(ABC):
    def __init__(self, key: str | None = None, *args: Any, **options: Any) -> None:
        self._key = key or f"{type(self).__name__}"

    @property
    def key(self) -> str:
        return self._key


class Priced:
    price: float = 0.0


class Tagged(Protocol[T]):
    tags: list[T]


@final
class Book(Priced, Entity):
    tags: list[str]


Product: TypeAlias = "Priced & Entity"


@dataclass
class Offer:
    product: Priced & Entity
    picture: Path | None = None


class Shelf(Generic[T]):
    def __init__(self, kind: type[T], *items: T & Entity) -> None:
        self._items: list[T & Entity] = [*items]
        self._kind = kind

    @classmethod
    async def filled(cls, kind: type[T], *items: T & Entity) -> Self:
        return cls(kind, *items)

    @abstractmethod
    def add(self, *items: T & Entity) -> None: ...

    def unknown(self, items: Iterable[T & Entity]) -> Iterable[T & Entity]:
        for item in items:
            if item not in self._items and item.key:
                yield item

    def __iter__(self) -> Iterator[T & Entity]:
        return iter(self._items)

    @overload
    def __getitem__(self, index: int) -> T & Entity: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T & Entity]: ...
    def __getitem__(self, index: int | slice) -> T & Entity | Sequence[T & Entity]:
        return self._items[index]


class OpenShelf(Shelf[T], Generic[T]):
    @override
    def add(self, *items: T & Entity) -> None:
        added = [*self.unknown(items)]
        self._items += added
        self._items.append(cast("T & Entity", added[0]))


class Catalog(Generic[E]):
    kinds: dict[str, type[E]]

    async def select(self, mixin: type[M]) -> Sequence[type[E & M]]:
        return [cast("type[E & M]", kind) for kind in self.kinds.values() if issubclass(kind, mixin)]


def tags_of(catalog: Catalog[E & Tagged[E]], kinds: Iterable[type[E & Tagged[E]]]) -> int:
    return len([kind.tags for kind in kinds])
