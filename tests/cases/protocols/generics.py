from collections.abc import Awaitable, Callable, Collection, Container, Generator, Iterable, Reversible, Sized
from typing import Any, AnyStr, Concatenate, Generic, ParamSpec, Protocol, Self, TypeVar, TypeVarTuple, assert_type

K = TypeVar("K")
V = TypeVar("V")
W = TypeVar("W")
Out = TypeVar("Out", covariant=True)
Fallback = TypeVar("Fallback", default=int)
P = ParamSpec("P")
Ts = TypeVarTuple("Ts")


class Named(Protocol):
    name: str


class Left(Protocol[K]):
    left: K


class Right(Protocol[K]):
    right: K


class Middle(Protocol[K]):
    middle: K


class Joins(Protocol[AnyStr]):
    def join(self, part: AnyStr) -> AnyStr: ...


class Defaulted(Protocol[Fallback]):
    value: Fallback


class Job(Protocol[P, Out]):
    def run(self, *args: P.args, **kwargs: P.kwargs) -> Out: ...


class Shaped(Protocol[*Ts]):
    shape: tuple[*Ts]


class Strided(Protocol[*Ts]):
    strides: tuple[*Ts]


class Clones(Protocol):
    def clone(self) -> Self: ...


class Batches(Iterable[list[K]], Protocol[K]): ...


class Loose(Iterable[Any], Protocol):
    loose: bool


def limits(a: Joins[AnyStr] & Named, b: Defaulted & Named, c: Defaulted[str] & Named, part: AnyStr) -> AnyStr:
    assert_type((b.value, c.value), tuple[int, str])
    return a.join(part)


def variadic(job: Job[P, V] & Named, grid: Shaped[*Ts] & Strided[*Ts]) -> tuple[Callable[P, V], tuple[*Ts]]:
    return job.run, grid.strides


def concrete(job: Job[[int], str] & Named, any_job: Job[..., int] & Named, grid: Shaped[int, str] & Strided[int, str]) -> None:
    assert_type(variadic(job, grid)[1], tuple[int, str])
    any_job.run(1, 2)
    job.run("one")  # E


def prefixed(function: Callable[Concatenate[int, P], V] & Named, *args: P.args, **kwargs: P.kwargs) -> V:
    return function(1, *args, **kwargs)


def keeps_self(thing: Clones & Named) -> str:
    return thing.clone().clone().name


def meeting(a: Batches[V] & Collection[list[V]], b: Loose & Iterable[int], c: Iterable[Any] & Collection[int]) -> V:
    assert_type((next(iter(b)), next(iter(c))), tuple[int, int])
    return next(iter(a))[0]


def standard(a: Sized & Collection[int], b: Reversible[V] & Collection[V], c: Container[str] & Named) -> V:
    print(len(a), "x" in c)
    return next(reversed(b))


async def unusual(a: Generator[int, None, str] & Named, b: Awaitable[int] & Named) -> int:
    return next(a) + await b


Spread = (Left[K] | Right[V]) & Middle[W]
Nested = dict[V, Right[W] & Left[K] & Middle[V]]


class Heir(Right[V] & Left[K]): ...


class Holder(list[Right[V] & Left[K]]): ...


class Explicit(Generic[K]):
    field: Left[K] & Named


def order(a: Spread[int, str, bytes], b: Nested[int, str, bytes], c: Heir[int, str], d: Holder[int, str]) -> None:
    assert_type(a.middle, bytes)
    assert_type((b[1].right, b[1].left, b[1].middle), tuple[str, bytes, int])
    assert_type((c.right, d[0].right), tuple[int, int])


assert Heir.__bases__ == (Right, Left)
