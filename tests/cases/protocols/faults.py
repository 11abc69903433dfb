from collections.abc import Callable, Iterable, Sized
from typing import Any, ClassVar, Protocol, overload

from nowhere import Ghost  # E
from ty_extensions import Intersection, Not
from typing_protocol_intersection import ProtocolIntersection as Has


class A(Protocol):
    def size(self, limit: int = 0) -> int: ...


class NoDefault(Protocol):
    def size(self, limit: int) -> int: ...


class KeywordOnly(Protocol):
    def size(self, *, limit: int = 0) -> int: ...


class Overloaded(Protocol):
    @overload
    def size(self) -> int: ...
    @overload
    def size(self, limit: int) -> int: ...


class OnClass(Protocol):
    @classmethod
    def size(cls, limit: int = 0) -> int: ...


class Reading(Protocol):
    @property
    def value(self) -> int: ...


class Writing(Protocol):
    @property
    def value(self) -> int: ...
    @value.setter
    def value(self, value: int) -> None: ...


class Gets[T](Protocol):
    def get(self) -> T: ...


class AlsoGets[T](Protocol):
    def get(self) -> T: ...


class Calls(Protocol):
    def __call__(self, text: str, /) -> int: ...


def defaults(x: A & NoDefault) -> None: ...  # E: conflicting-member
def kinds(x: A & KeywordOnly) -> None: ...  # E: conflicting-member
def overloads(x: A & Overloaded) -> None: ...  # E: conflicting-member
def binding(x: A & OnClass) -> None: ...  # E: conflicting-member
def setters(x: Reading & Writing) -> None: ...  # E: conflicting-member
def variables[T, U](x: Gets[T] & AlsoGets[U]) -> None: ...  # E: conflicting-member
def callables(x: Calls & Callable[[int], int]) -> None: ...  # E: conflicting-member
def inside(x: Iterable[A & NoDefault] & Sized) -> None: ...  # E: conflicting-member
def unseen(x: Ghost & Sized) -> None: ...  # E: unresolved-operand
def bare(x: Has) -> None: ...  # E: empty-intersection
def value(x: Sized & print) -> None: ...  # E: invalid-operand
def qualifier(x: ClassVar[int] & Sized) -> None: ...  # E: invalid-operand
def negated(x: Intersection[Sized, Not[str]]) -> None: ...  # E: unsupported-negation
def inverted(x: Sized & ~str) -> None: ...  # E: unsupported-negation
def optional(x: Has[A | None, Sized]) -> None: ...  # E: not-a-protocol


print(Has)  # E: misused-marker
Broken = A & NoDefault  # E: conflicting-member
type Ping = Sized & Pong  # E: cyclic-alias
type Pong = A & Ping  # E: cyclic-alias


def no_cascade(x: Broken & Sized, y: Ping & Sized) -> None: ...


def agreeing[T](a: Gets[T] & AlsoGets[T], b: Calls & Callable[[str], int], c: Calls & Callable[..., Any]) -> T:
    c(b("one"))  # E
    return a.get()


def silenced(x: A & NoDefault, y: NoDefault & A) -> None:  # protomerge: ignore[conflicting-member]
    x.size()
    y.size()  # E
