from typing import Any, Callable, Generic, Protocol, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
U = TypeVar("U")


class Tagged(Protocol[T]):
    tag: T


class Sized(Protocol):
    size: int


def tagged(tag: T) -> Callable[[F], F & Tagged[T]]:
    def mark(function: F) -> F & Tagged[T]:
        setattr(function, "tag", tag)
        return cast(F & Tagged[T], function)

    return mark


class Shop:
    @tagged("open")
    def open(self, hour: int) -> int:
        return hour


class Order(Generic[T]):
    def sized(self) -> "Order[T & Sized]":
        return cast("Order[T & Sized]", self)


def ship(order: Order[Sized]) -> None: ...


def use() -> None:
    empty = Order()
    ship(empty)  # E


ship(Order().sized())
assert Shop().open(9) == 9 and Shop.open.tag.upper() == "OPEN"
