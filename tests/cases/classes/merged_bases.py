# flags: --overlap merge
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol


class Cat:
    purr = 1


class Pet:
    name = "p"


class Tabby(Cat, Pet): ...


class Litter(Iterable[Cat], Protocol):
    def mother(self) -> Cat: ...


class Household(Iterable[Pet], Protocol):
    def mother(self) -> Pet: ...


class Family:
    def __iter__(self) -> Iterator[Tabby]:
        yield Tabby()

    def mother(self) -> Tabby:
        return Tabby()


def names(family: Litter & Household) -> list[str]:
    return [one.name * one.purr for one in family] + [family.mother().name * family.mother().purr]


def lookup(pets: Mapping[str, Cat] & Mapping[str, Pet], first: Sequence[Cat] & Iterable[Pet]) -> str:
    return pets["a"].name * pets["a"].purr + "".join(one.name for one in first)


def wrong(make: Callable[[], Cat] & Callable[[], Pet]) -> None:
    print(make().name, make().purr)
    lookup({"a": Cat()}, litter)  # E
    lookup({"a": Tabby()}, [Cat()])  # E


litter = [Tabby()]
assert names(Family()) == ["p", "p"] and lookup({"a": Tabby()}, litter) == "pp"
