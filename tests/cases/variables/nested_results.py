# `T & P` inside a result: callers get both operands, and the body is asked for both.
import asyncio
from collections.abc import AsyncIterator, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Protocol, Self, TypeGuard, cast


class Baked(Protocol):
    crust: str


class Cut(Protocol):
    slices: int


class Loaf:
    grams = 500

    def batch(self) -> list[Self & Baked]:
        return [baked(self)]


class Toast(Loaf):
    crust = "dark"


def baked[T](item: T) -> T & Baked:
    setattr(item, "crust", "brown")
    return cast(T & Baked, item)


def crust_of(item: Baked) -> str:
    return item.crust


def cut[T](item: T) -> T & Cut:
    setattr(item, "slices", 8)
    return cast(T & Cut, item)


def is_baked[T](item: T) -> TypeGuard[T & Baked]:
    return hasattr(item, "crust")


def each[T](items: Iterable[T]) -> Iterator[T & Baked]:
    for item in items:
        yield baked(item)


def again[T](items: Iterable[T]) -> Generator[T & Baked, None, int]:
    yield from each(items)
    return 0


def raw[T](items: Iterable[T]) -> Iterator[T & Baked]:
    yield from items  # E
    for item in items:
        yield item  # E


def collected[T](items: Iterable[T]) -> list[T & Baked]:
    found: list[T & Baked] = []
    for item in items:
        if is_baked(item):
            found.append(item)
        else:
            found.append(baked(item))
    return found


def careless[T](items: list[T], choice: int) -> list[T & Baked]:
    found: list[T & Baked] = []
    found.append(items[0])  # E
    if choice == 0:
        return []
    if choice == 1:
        return [item for item in items]  # E
    if choice == 2:
        return list(each(items))
    if choice == 3:
        return collected(items)
    if choice == 4:
        return sorted((baked(item) for item in items), key=lambda item: item.crust)
    if choice == 5:
        return sorted((baked(item) for item in items), key=crust_of)
    return items  # E


def by_name[T](item: T) -> Mapping[str, T & Baked] | None:
    return {"only": baked(item)}


def pair[T, U](first: T, second: U) -> tuple[T & Baked, U & Cut, int]:
    return baked(first), cut(second), 1


def swapped[T, U](first: T, second: U) -> tuple[T & Baked, U & Cut]:
    return cut(first), cut(second)  # E


@contextmanager
def oven[T](item: T) -> Iterator[T & Baked]:
    yield baked(item)


async def later[T](item: T) -> T & Baked:
    return baked(item)


async def stream[T](item: T) -> AsyncIterator[T & Baked]:
    yield baked(item)


def kinds[T](*classes: type[T]) -> Sequence[type[T & Toast]]:
    return cast(Sequence[type[T & Toast]], [cls for cls in classes if issubclass(cls, Toast)])


def bounded[L: Loaf](loaf: L) -> L:
    for one in each([loaf]):
        print(one.crust, one.grams)
        return one
    return loaf


def shelve(loaves: list[Loaf & Baked]) -> int:
    return len(loaves)


async def use() -> None:
    task = asyncio.create_task(later(Loaf()))
    assert ((await task).crust, (await task).grams) == ("brown", 500)
    async for one in stream(Loaf()):
        assert (one.crust, one.grams) == ("brown", 500)


def wrong() -> None:
    next(each([Loaf()])).slices  # E
    pair(Loaf(), Loaf())[1].crust  # E
    collected([Loaf()]).append(Loaf())  # E


asyncio.run(use())
assert [(one.crust, one.grams) for one in again([Loaf()])] == [("brown", 500)]
first, second, count = pair(Loaf(), Loaf())
assert (first.crust, first.grams, second.slices, count + 1) == ("brown", 500, 8, 2)
named = by_name(Loaf())
assert named and named["only"].crust == "brown" and Loaf().batch()[0].crust == "brown"
with oven(Loaf()) as hot:
    assert (hot.crust, hot.grams) == ("brown", 500)
loaves = collected([Loaf()])
loaves.append(Toast())
assert shelve(loaves) == 2 and kinds(Loaf, Toast)[0].crust == "dark"
