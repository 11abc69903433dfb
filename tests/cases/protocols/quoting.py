from typing import Annotated, Literal, NamedTuple, NewType, Optional, Protocol, TypeAlias, TypedDict, TypeVar, Union
from typing import assert_type, cast, get_type_hints

from typing_protocol_intersection import ProtocolIntersection as Has


def early(a: Has["Reads", "Box[int]"], b: Has["Reads", "Seeks"] | None, c: list[Has["Reads"]]) -> None:
    assert_type(a.item, int)
    b.seek()  # E
    c[0].read()


Early = Has["Reads", "Seeks"]
Explicit: TypeAlias = "Reads & Seeks"
Bounded = TypeVar("Bounded", bound="Reads & Seeks")


class Reads(Protocol):
    def read(self) -> bytes: ...


class Seeks(Protocol):
    def seek(self) -> int: ...


class Box[T](Protocol):
    item: T


def nested(a: "list['Reads & Seeks']", b: "Box[Literal['a & b']] & Reads", c: "Box[\"Reads & Seeks\"] & Reads") -> None:
    a[0].seek()
    assert_type(b.item, Literal["a & b"])
    c.item.seek()
    c.seek()  # E


def spread(
    a: """
        Reads
        & Seeks
    """,
    b: (
        Reads  # the first
        & Seeks  # the second
    ),
    c: Has[
        Reads,  # again
        Seeks,
    ],
) -> None:
    print(a.seek(), b.seek(), c.seek())


def aliases(a: Early, b: Explicit, c: Bounded, d: Union[Reads, Seeks] & Box[int], e: Optional[Reads] & Seeks) -> Bounded:
    print(a.seek(), b.seek(), c.seek(), d.item, e.seek())
    cast("Reads & Seeks", d).seek()
    cast(typ=Reads & Seeks, val=d).tell()  # E
    return c


Pair = NamedTuple("Pair", [("stream", Reads & Seeks)])
Row = TypedDict("Row", {"stream": "Reads & Seeks", "a & b": int})
Streams = NewType("Streams", list[Reads & Seeks])


def functional(pair: Pair, row: Row, streams: Streams, note: Annotated[int, "Reads & Seeks"]) -> None:
    print(pair.stream.seek(), row["stream"].seek(), row["a & b"], streams[0].seek())


assert isinstance(get_type_hints(early)["a"].__origin__, type)
assert get_type_hints(functional, include_extras=True)["note"].__metadata__ == ("Reads " + "& Seeks",)
