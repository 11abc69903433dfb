from typing import Generic, NotRequired, ReadOnly, Required, TypedDict, TypeVar

T = TypeVar("T")


class Keyed(TypedDict):
    id: ReadOnly[int]


class Draft(TypedDict, total=False):
    title: Required[str]
    note: str


class Editable(TypedDict):
    id: int
    note: NotRequired[str]


class Page(TypedDict, Generic[T]):
    items: list[T]


Headers = TypedDict("Headers", {"content-type": str})
