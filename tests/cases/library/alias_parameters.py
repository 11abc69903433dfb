# flags: --library
# An alias is a class of its own name, with its own parameters and their defaults.
from collections.abc import Hashable, Iterable, Sized
from typing import Protocol, TypeAlias, TypeVar, assert_type, runtime_checkable

Item = TypeVar("Item", covariant=True, default=int)
Key = TypeVar("Key", default=str)
Value = TypeVar("Value", default=Key)


@runtime_checkable
class Finds[K, V](Protocol):
    def get(self, key: K, /) -> V | None: ...


Batch: TypeAlias = Iterable[Item] & Sized
Table: TypeAlias = Finds[Key, Value] & Sized
type Keys[T: Hashable & Sized = str] = Iterable[T] & Hashable
type Tagged[Tag] = Hashable & Sized


def use(batch: Batch, names: Batch[str], table: Table, codes: Table[int], keys: Keys, tagged: Tagged[int]) -> None:
    assert_type(next(iter(batch)), int)
    assert_type(next(iter(names)), str)
    assert_type(table.get("a"), str | None)
    assert_type(codes.get(1), int | None)
    assert_type(next(iter(keys)), str)
    codes.get("a")  # E


def wrong(number: int) -> Tagged[int]:
    return number  # E


def is_class(alias: object, name: str) -> bool:
    return isinstance(alias, type) and alias.__name__ == name


def size(thing: object) -> int:
    return len(thing) if isinstance(thing, Batch) else 0


assert (size([1, 2]), size(3)) == (2, 0)
assert all(is_class(globals()[name], name) for name in ["Batch", "Table", "Keys", "Tagged"])
