import sys
from typing import TYPE_CHECKING, Protocol, overload, runtime_checkable

from typing_protocol_intersection import ProtocolIntersection

Every = ProtocolIntersection

try:
    from collections.abc import Sized
except ImportError:
    from typing import Sized  # type: ignore[assignment, unused-ignore]


@runtime_checkable
class Named(Protocol):
    name: str


if sys.version_info >= (3, 11):

    class Stamped(Protocol):
        stamp: int

    def stamp_of(thing: Stamped & Named) -> int:
        return thing.stamp

else:

    class Stamped(Protocol):
        stamp: str


if TYPE_CHECKING:
    from _typeshed import SupportsRead

    Source = SupportsRead[str] & Named


@overload
def size(thing: int) -> int: ...
@overload
def size(thing: Every[Sized, Named]) -> int: ...
def size(thing: object) -> int:
    return 0


def read(source: "Source & Stamped") -> int:
    return len(source.read()) + source.stamp


class Outer:
    class Keyed(Protocol):
        key: str

    Both = Keyed & Named

    def eager(self, entry: Keyed & Named) -> str:
        return entry.key

    def later(self, entry: "Keyed & Late") -> float:
        return entry.when

    def inside(self, entry: object) -> None:
        local: Outer.Keyed & Named = entry  # E
        print(local.key)


class Late(Protocol):
    when: float


def outside(entry: Outer.Both & Late) -> str:
    return entry.key + entry.name


def shadowed(thing: object) -> bool:
    from collections.abc import Hashable as Named

    return isinstance(thing, (int, Named & Sized))


def inline(thing: object) -> bool: from collections.abc import Iterable; return isinstance(thing, Iterable & Sized)


class X(Protocol):
    x: int


class Y(Protocol):
    y: int


class XY(X, Y, Protocol):
    def first(self) -> int: ...


class YX(Y, X, Protocol):
    def second(self, scale: int = 1, *, exact: bool) -> "Late": ...


def no_method_order(point: XY & YX) -> tuple[XY, YX]:
    print(point.first(), point.second(exact=True).when)
    return point, point


assert shadowed("text") and not shadowed([])
assert inline([]) and not inline(iter([]))
assert "Every" not in globals()
