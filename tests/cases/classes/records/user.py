from typing import Unpack, assert_type

from . import Draft, Editable, Headers, Keyed, Page


def edit(row: Keyed & Draft, open_row: Keyed & Editable & Draft) -> tuple[Keyed, Editable]:
    open_row["id"] = 2
    row["id"] = 2  # E
    return row, open_row


def first[T](page: Page[T] & Headers) -> T:
    assert_type(page["content-type"], str)
    return page["items"][0]


def create(**fields: Unpack[Keyed & Draft]) -> None: ...


def use() -> None:
    assert_type(first({"items": [1], "content-type": "a"}), int)
    create(id=1, title="a")
    create(id=1)  # E
