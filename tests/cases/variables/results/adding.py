from collections.abc import Awaitable
from typing import Protocol, Self, TypeGuard, TypeIs, TypeVar, cast, overload

from typing_protocol_intersection import ProtocolIntersection as Has

T = TypeVar("T")
U = TypeVar("U")
log: list[str] = []


class Stamped(Protocol):
    stamp: float


class Owned(Protocol):
    owner: str


class Tagged[N](Protocol):
    tag: N


class Proxy[X](Protocol):
    def unwrap(self) -> X: ...


def stamped(thing: T) -> Has[T, Stamped]:
    log.append("stamped")
    setattr(thing, "stamp", 1.5)
    return cast(Has[T, Stamped], thing)


async def fetched(thing: T) -> T & Stamped:
    return stamped(thing)


def promised(thing: T) -> Awaitable[T & Stamped]:
    return fetched(thing)


def maybe(thing: T, really: bool) -> T & Stamped | None:
    if really: return stamped(thing)
    return None


def tagged[X, N](thing: X, tag: N) -> X & Tagged[N]:
    setattr(thing, "tag", tag)
    return cast(X & Tagged[N], thing)


def relabelled[X, N](thing: X, tag: N) -> X & Tagged[N] & Stamped:
    return stamped(tagged(thing, tag))


def mislabelled[X](thing: X) -> X & Tagged[int] & Stamped:
    return tagged(stamped(thing), "text")  # E


def merge(first: T, second: U) -> T & U:
    vars(first).update(vars(second))
    return cast(T & U, first)


def half(first: T, second: U) -> T & U:
    return first  # E


def proxy(target: T) -> T & Proxy[T]:
    raise NotImplementedError


@overload
def loaded(thing: T) -> T & Owned: ...
@overload
def loaded(thing: T, owner: str) -> T & Owned: ...
def loaded(thing: T, owner: str = "") -> T & Owned:
    return cast(T & Owned, thing)


def is_owned(thing: T) -> TypeGuard[T & Owned]:
    return hasattr(thing, "owner")


def is_stamped(thing: T) -> TypeIs[T & Stamped]:
    return hasattr(thing, "stamp")


class Clock:
    def apply(self, thing: T) -> T & Stamped:
        return stamped(thing)

    @classmethod
    def once(cls, thing: T) -> T & Stamped:
        return cls().apply(thing)

    def owned(self) -> Self & Owned:
        return cast(Self & Owned, self)


class Registrar:
    def apply(self, thing: T) -> T & Owned:
        log.append("owned")
        setattr(thing, "owner", "me")
        return cast(T & Owned, thing)


class Notary(Clock):
    def apply(self, thing: T) -> T & Stamped & Owned:
        result = super().apply(thing)
        return Registrar().apply(result)


class Careless(Clock):
    def apply(self, thing: T) -> T:  # E
        return thing


class Plain:
    def apply(self, thing: T) -> T:
        return thing


class Richer(Plain):
    def apply(self, thing: T) -> T & Owned:
        return Registrar().apply(thing)


class Wrapper[X]:
    @property
    def traced(self) -> X & Stamped:
        raise NotImplementedError
