from typing import Literal, LiteralString, NewType, TypeGuard, assert_type, cast

Column = NewType("Column", str)


def is_key(column: Column) -> TypeGuard[Column & Literal["id"]]:  # W: approximated
    return column == "id"


def quote(column: Column) -> str:
    return column.upper()


def order_by(column: Column & Literal["id", "name"]) -> list[Literal["id", "name"]]:
    quote(column)
    only_id: Literal["id"] = column  # E
    return [column, only_id]


def use(column: Column, other: Column & Literal["size"], text: LiteralString & Literal["a"]) -> None:
    if is_key(column):
        order_by(column)
    order_by(other)  # E
    assert_type(text, Literal["a"])


assert order_by(cast(Column & Literal["name"], "name")) == ["name", "name"]
