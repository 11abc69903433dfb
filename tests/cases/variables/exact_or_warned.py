# What cannot be kept exactly gets a warning, and what can is checked.
from collections.abc import Callable
from typing import Any, Protocol, Self, cast


class Counted(Protocol):
    calls: int


def counted[F: Callable[..., Any]](function: F) -> F & Counted:
    setattr(function, "calls", 0)
    return cast(F & Counted, function)


class Shop:
    @counted
    def sell(self, amount: int) -> str:
        return ""


def use(shop: Shop) -> None:
    Shop.sell(shop, 1)
    Shop.sell("shop", 1)  # E
    Shop.sell(shop, "1")  # E
    print(Shop.sell.calls, shop.sell.calls)


class Stamped(Protocol):
    stamp: int


class Stamper:
    def mark[T](self, thing: T) -> T & Stamped:
        return cast(T & Stamped, thing)

    def __call__[T](self, thing: T) -> T & Stamped:
        return cast(T & Stamped, thing)


class Note:
    text = ""


def unclear(a: Stamper | None, b: list[Stamper]) -> None:
    print((a or b[0])(Note()).stamp)
    print(list(map((a or b[0]).mark, [Note()])))  # W: approximated


class Url(Protocol):
    url: str


class Body(Protocol):
    body: str


class Request[T, Extra]:
    @classmethod
    def new(cls) -> "Request[object, int]":
        raise NotImplementedError

    @classmethod
    def of(cls, extra: Extra) -> "Request[object, Extra]":  # W: approximated
        raise NotImplementedError

    def url(self) -> "Request[T & Url, Extra]":
        raise NotImplementedError

    def body(self) -> "Request[T & Body, Extra]":
        raise NotImplementedError

    def build(self) -> T:
        raise NotImplementedError


def steps(request: Request[Any, int]) -> None:  # W: approximated
    print(request.url().build().url)
    print(Request.new().url().build().url)


class Model:
    key = 1


class Lookalike:
    key = 1


class Mixin:
    def again(self: Self & Model) -> Self:
        return self


class Bad(Mixin, Lookalike): ...


def bad(value: Bad) -> None:
    value.again()  # E