from collections.abc import Callable, Container, Iterable
from typing import Protocol, assert_type


class Named(Protocol):
    name: str


class Gives[T](Protocol):
    def give(self) -> T: ...


class Takes[T](Protocol):
    def take(self, item: T) -> None: ...


class Shaped[*Ts](Protocol):
    shape: tuple[*Ts]


class Hook[**P](Protocol):
    def fire(self, *args: P.args, **kwargs: P.kwargs) -> None: ...


class Keyed[K: (int, str), V = bytes](Protocol):
    key: K
    value: V


type Pipe[In, Out] = Takes[In] & Gives[Out]
type Tree = Named & Iterable[Tree]
type Labelled[*Ts] = Shaped[*Ts] & Named


def variance(pipe: Pipe[int, bool]) -> Pipe[bool, int]:
    return pipe


def wrong_variance(pipe: Pipe[bool, int]) -> Pipe[int, bool]:
    return pipe  # E


def walk(tree: Tree) -> list[str]:
    return [grandchild.name for child in tree for grandchild in child]


def defaults[T: Named & Gives[int] = Named & Gives[int]](a: T, b: Keyed[int] & Named, c: Labelled[int, str]) -> T:
    assert_type((a.give(), b.value, c.shape), tuple[int, bytes, tuple[int, str]])
    return a


def hooks[**P](a: Hook[P] & Named, b: Hook[int, str] & Named) -> Callable[P, None]:
    b.fire(1, "two")
    return a.fire


def holds(within: Container[str] & Iterable[str]) -> None: ...


def use() -> None:
    holds(["a"])
    holds(iter(["a"]))  # E
