# flags: --overlap merge
from collections.abc import Callable, Sized
from typing import ClassVar, Protocol, Self, assert_type, overload


class Named(Protocol):
    name: str


class Wide(Protocol):
    version: ClassVar[bool]

    def find(self, key: object) -> object: ...
    async def fetch(self, key: int) -> int: ...
    def pick[T](self, items: list[T]) -> T: ...
    def copy(self) -> Self: ...
    @property
    def owner(self) -> Named: ...
    @property
    def limit(self) -> float: ...
    @property
    def next(self) -> "Wide": ...


class Narrow(Protocol):
    limit: int

    @overload
    def find(self, key: int) -> int: ...
    @overload
    def find(self, key: str) -> str: ...
    async def fetch(self, key: str, *, fresh: bool = False) -> str: ...
    def pick[T](self, items: set[T]) -> T: ...
    def copy(self, deep: bool) -> Self: ...
    @property
    def owner(self) -> Sized: ...
    @property
    def version(self) -> int: ...
    @property
    def next(self) -> "Narrow": ...


class Gets[T](Protocol):
    def get(self, key: int) -> T: ...


class Looks[T](Protocol):
    def get(self, key: str) -> T: ...


class Whole(Protocol):
    limit: float


class Blocking(Protocol):
    def fetch(self, key: int) -> int: ...


async def use(a: Wide & Narrow, b: Narrow & Wide, c: Callable[[int], int] & Callable[[str], str]) -> tuple[Wide, Narrow]:
    assert_type((a.find(1), b.find("a"), a.find(None)), tuple[int, str, object])
    assert_type((await a.fetch(1), await b.fetch("a", fresh=True)), tuple[int, str])
    assert_type((a.pick([1]), a.pick({"a"}), c(1), c("a")), tuple[int, str, int, str])
    assert_type((a.owner.name, len(a.owner), a.limit, a.version), tuple[str, int, int, bool])
    assert_type(a.next.next.copy(True).find(1), int)
    a.limit = 2
    a.version = True  # E
    return b, a


def generic[T, U](store: Gets[T] & Looks[U]) -> tuple[T, U]:
    return store.get(1), store.get("a")


def mutable(x: Narrow & Whole) -> None: ...  # E: conflicting-member
def colours(x: Wide & Blocking) -> None: ...  # E: conflicting-member
