# What a class stores as `T & P` goes into its containers of `T`, and the class is used without arguments.
from collections import OrderedDict, defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Protocol, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


@dataclass
class Edge[N]:
    to: N


type Veto[E] = Callable[[E & Keyed], None]


class Store[K: Hashable, T]:
    plain: list[T]
    keyed: list[T & Keyed]
    named: dict[K, T]
    timed: OrderedDict[K, T & Keyed]
    seen: set[T]
    queue: deque[T]
    edges: list[Edge[T]]
    vetoes: list[Veto[T]]

    def widen(self, one: T & Keyed, test: Callable[[T], None]) -> list[T]:
        self.plain += self.keyed
        self.plain += [one]
        self.plain[:] = self.keyed
        self.plain[0] = one
        self.queue += self.keyed
        self.seen |= {one}
        self.named |= self.timed
        self.named.update(self.timed)
        self.edges.append(Edge(one))
        self.vetoes.append(test)
        both = self.keyed + self.plain
        if both:
            return both
        return self.keyed + self.plain

    def merged(self, key: K, one: T & Keyed) -> dict[K, T]:
        return {**self.named, key: one, **self.timed}

    def narrow(self, key: K) -> list[T & Keyed]:
        self.keyed += self.plain  # E
        self.keyed[:] = self.plain  # E
        self.timed.update(self.named)  # E
        return self.keyed + self.plain  # E

    def aliased(self) -> list[T]:
        return self.keyed  # E

    def draft(self, x: T) -> T:
        return x


class Signing[K: Hashable, T](Store[K, T]):
    def draft(self, x: T) -> T & Keyed:
        if isinstance(x, Keyed):
            return x
        if self.keyed:
            return self.keyed[0]
        return x  # E


@dataclass
class Editor:
    store: Store[str, Item] = field(default_factory=Store)
    more: dict[str, Store[str, Item]] = field(default_factory=lambda: defaultdict(Store))


class Cache[V]:
    def __init__(self, load: Callable[[], V]) -> None:
        self.load = load
        self.keyed: list[V & Keyed] = []

    def shares_loader(self, other: "Cache") -> bool:  # type: ignore[type-arg]
        return self.load is other.load or other.shares_loader(self)


def load() -> Item:
    return Item()


def use(signing: Signing[str, Item], bare: Store) -> None:  # type: ignore[type-arg]
    print(signing.draft(Item()).key)
    for cache in (Cache(load), Cache(Item), Cache(lambda: Item())):
        cache.keyed.append(Book())
        cache.keyed.append(Item())  # E
    use(signing, signing)


def bare_uses(a: "Cache", b: list[Cache] | None, k: type[Cache], o: object) -> "Cache | None":  # type: ignore[type-arg]
    if isinstance(o, Cache):
        return o
    a.nonsense  # E
    bare_uses(Cache(Item), [Cache(Item)], Cache, Cache)
    bare_uses(Item(), None, Cache, Cache)  # E
    return Cache(Item)


assert bare_uses.__annotations__["k"] == type[Cache] and use.__annotations__["bare"] is Store
