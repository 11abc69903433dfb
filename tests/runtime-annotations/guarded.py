"""Imported under the hook of a run-time type checker, which reads every annotation here."""

from dataclasses import dataclass
from typing import Generic, Optional, Protocol, TypeGuard, TypeVar, cast, runtime_checkable

T = TypeVar("T")


@runtime_checkable
class Named(Protocol):
    name: str


@runtime_checkable
class Sized(Protocol):
    def size(self) -> int: ...


class Widget:
    pass


class Clickable:
    pass


def protocols(value: Named & Sized) -> str:
    return value.name * value.size()


def class_and_protocol(value: Widget & Named) -> str:
    return value.name


def classes(value: Widget & Clickable) -> str:
    return "clicked"


def variable(value: T & Named) -> T:
    return value


def optional(value: Optional[Widget & Named]) -> str:
    return "nobody" if value is None else value.name


def quoted(value: "Widget & Clickable | None") -> bool:
    return value is None


def in_list(values: list[Named & Sized]) -> int:
    return len(values)


def in_dict(values: dict[str, Widget & Clickable]) -> int:
    return len(values)


def class_object(cls: type[Widget & Clickable]) -> str:
    return cls.__name__


def protocols_result(value: object) -> Named & Sized:
    return value  # type: ignore


def classes_result(value: object) -> Widget & Clickable:
    return value  # type: ignore


def named(value: T, name: str) -> T & Named:
    setattr(value, "name", name)
    return cast(T & Named, value)


def is_named(value: T) -> TypeGuard[T & Named]:
    return hasattr(value, "name")


class Holder(Generic[T]):
    def __init__(self, value: T) -> None:
        self.value = value

    def rename(self, name: str) -> T & Named:
        return named(self.value, name)

    @property
    def titled(self) -> T & Named:
        return named(self.value, "title")


def every_hint() -> list[str]:
    widget: Widget & Named = named(Widget(), "call")
    holders = {"a": Holder(Widget())}
    names = [class_and_protocol(widget), holders["a"].rename("method").name, holders["a"].titled.name]
    return [*names, widget.name] if is_named(widget) else names


@dataclass
class Panel:
    child: Widget & Named
