# Classes that hold `T & X`: with a tighter bound where they can, and with a companion parameter where they cannot.
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, Self, TypeVar, get_args, overload

T = TypeVar("T")
U = TypeVar("U")


class Asset:
    serial = "s"


class Dated(Protocol):
    year: int


class Foldable:
    hinges = 2


class Ladder(Asset, Foldable):
    year = 1990


class Crate(Asset): ...


class Rack(Generic[T]):
    def __init__(self, *items: T & Asset) -> None:
        self.items: list[T & Asset] = list(items)

    def __iter__(self) -> Iterator[T & Asset]:
        return iter(self.items)

    def __enter__(self) -> T & Asset:
        return self.items[0]

    def __exit__(self, *_: object) -> None: ...

    def add(self, item: T & Asset) -> Self:
        self.items.append(item)
        return self

    def merge(self, other: "Rack[T]") -> None:
        for item in other:
            self.add(item)


class Sorted(Rack[U]):
    def last(self) -> U & Asset:
        return max(self, key=lambda item: item.serial)


class Folding(Rack[Foldable]):
    def hinges(self) -> int:
        return sum(item.hinges + len(item.serial) for item in self)


class Shed[K]:
    def __init__(self, kind: type[K]) -> None:
        self.kind = kind
        self.loose: list[K] = []
        self.kept: dict[str, K & Asset] = {}

    def offer(self, item: K) -> None:
        if isinstance(item, Asset):
            self.kept[item.serial] = item
        else:
            self.loose.append(item)
            self.kept["?"] = item  # E

    def keep(self, item: K & Asset) -> K:
        self.kept[item.serial] = item
        self.loose.append(item)
        self.offer(item)
        return item

    def everything(self) -> list[K]:
        return [*self.loose, *self.kept.values()]

    def copies(self) -> list[K]:
        return list(self.kept.values())

    def first_loose(self) -> K & Asset:
        return self.loose[0]  # E

    @overload
    def __getitem__(self, key: str) -> K & Asset: ...
    @overload
    def __getitem__(self, key: None) -> Sequence[K & Asset]: ...
    def __getitem__(self, key: str | None) -> K & Asset | Sequence[K & Asset]:
        return list(self.kept.values()) if key is None else self.kept[key]


class Locked(Shed[U], Generic[U]):
    def serials(self) -> list[str]:
        return [item.serial for item in self[None]]


class Wide(Shed[U], Iterable[T]):
    def __iter__(self) -> Iterator[T]:
        raise NotImplementedError


class Yard(Generic[T]):
    def __init__(self, shed: Shed[T]) -> None:
        self.shed = shed

    def pick(self) -> T & Asset:
        return self.shed["s"]


class Holder[H]:
    def __init__(self, kind: type[H], item: H & Dated) -> None:
        self.item = item

    def age(self) -> int:
        return 2000 - self.item.year


@dataclass
class Archive[A]:
    newest: A & Dated
    others: list[A & Dated] = field(default_factory=list)


def serial_of[V](shed: Shed[V], fallback: V) -> V:
    print(shed["s"].serial)
    return shed["s"]


def first_of[V](rack: Rack[V]) -> V:
    return next(iter(rack))


def each(rack: Rack[Foldable], visit: Callable[[Foldable], object], anything: Rack[Any]) -> None:
    for item in rack:
        visit(item)
        print(item.serial, item.hinges)
        print(item.weight)  # E
    rack.add(Foldable())  # E
    rack.add(Crate())  # E
    each(rack, visit, rack)


rack = Sorted[Foldable](Ladder()).add(Ladder())
with rack as top:
    assert (top.hinges, top.serial, rack.last().hinges, first_of(rack).hinges) == (2, "s", 2, 2)
assert Folding(Ladder()).hinges() == 3 and Rack(Crate()).items[0].serial == "s"

shed = Shed(Foldable)
shed.keep(Ladder())
shed.offer(Foldable())
locked: Locked[Foldable] = Locked(Foldable)
assert (shed["s"].hinges, shed["s"].serial, Yard(shed).pick().hinges, serial_of(shed, Foldable()).hinges) == (2, "s", 2, 2)
assert Holder(Foldable, Ladder()).item.hinges == 2 and Archive[Asset](Ladder()).newest.year == 1990

# The program sees the classes as they were written.
assert get_args(getattr(rack, "__orig_class__")) == (Foldable,) and get_args(Shed[Foldable]) == (Foldable,)
assert len(getattr(Shed, "__parameters__")) == len(getattr(Locked, "__parameters__")) == len(Shed.__type_params__) == 1


def wrong(wide: Wide[Foldable, int]) -> None:
    print(wide["s"].hinges, wide["s"].serial, next(iter(wide)) + 1)
    shed.keep(Foldable())  # E
    locked.keep(Crate())  # E
    Holder(Foldable, Foldable())  # E
    Archive[Asset](Crate())  # E
