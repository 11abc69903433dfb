# A class whose variable is stored with an operand, passed on by subclasses and set through a descriptor.
from __future__ import annotations
import asyncio
from collections.abc import Callable, Iterator, Sequence, Iterable
from typing import Any, Generic, Protocol, Self, TypeVar, cast, assert_type, overload

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Node:
    parent: Node | None = None

    def depth(self) -> int:
        return 0


class Leaf(Node):
    colour = "green"


class Comparable(Protocol):
    def __lt__(self, other: Any, /) -> bool: ...


class Heap(Generic[T]):
    def __init__(self, items: Iterable[T & Comparable] = ()) -> None:
        self._items: list[T & Comparable] = sorted(items)

    def push(self, item: T & Comparable) -> None:
        self._items.append(item)
        self._items.sort()

    def push_all(self, items: Iterable[T & Comparable]) -> Self:
        for item in items:
            self.push(item)
        return self

    def peek(self) -> T:
        return min(self._items)

    def map(self, change: Callable[[T], T & Comparable]) -> Heap[T]:
        return Heap(change(item) for item in self._items)

    def __contains__(self, item: T) -> bool:
        return item in self._items


class Counting(Heap[T]):
    count = 0

    def push(self, item: T & Comparable) -> None:
        self.count += 1
        super().push(item)


class Ints(Counting[int]):
    def push(self, item: int) -> None:
        super().push(item + 1)


heap = Heap([3, 1]).push_all([2])
assert_type(heap.peek(), int)
assert heap.peek() == 1 and Ints().push_all([1]).peek() == 2


def wrong() -> None:
    Heap([object()])  # E
    heap.push("a")  # E


class Relation(Generic[T]):
    def __set_name__(self, owner: type, name: str) -> None:
        self.name = "_" + name

    def __get__(self, instance: object, owner: type) -> T & Node:
        return cast(T & Node, getattr(instance, self.name))

    def __set__(self, instance: object, value: T & Node) -> None:
        print(value.depth())
        setattr(instance, self.name, value)


class Coloured(Protocol):
    colour: str


class Plain:
    colour = "red"


class Tree:
    leaf = Relation[Coloured]()
    other: Relation[Leaf] = Relation()


tree = Tree()
tree.leaf = Leaf()
tree.other = Leaf()
assert tree.leaf.colour == "green" and tree.leaf.depth() == 0 and tree.other.colour


def bad() -> None:
    tree.leaf = Plain()  # E
    tree.leaf = Node()  # E
