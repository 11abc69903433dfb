from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, Generic, TypeAlias, TypeVar, cast

from .traits import Button as Button
from .traits import Dated as Dated
from .traits import Named as Named
from .traits import Widget as Widget

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

Record: TypeAlias = Named & Dated
Control: TypeAlias = Widget & Named


def dated(thing: T) -> T & Dated:
    setattr(thing, "year", 2000)
    return cast(T & Dated, thing)


def command(function: F) -> F & Named:
    setattr(function, "name", function.__name__)
    return cast(F & Named, function)


def show(control: Widget & Named) -> Widget & Named:
    return control


def years(records: list[Named & Dated]) -> list[int]:
    return [record.year for record in records]


class Form(Generic[T]):
    def __init__(self) -> None:
        self.fields = SimpleNamespace()

    def name(self, name: str) -> "Form[T & Named]":
        self.fields.name = name
        return cast("Form[T & Named]", self)

    def year(self, year: int) -> "Form[T & Dated]":
        self.fields.year = year
        return cast("Form[T & Dated]", self)

    def build(self) -> T:
        return cast(T, self.fields)
