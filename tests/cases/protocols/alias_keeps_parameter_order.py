from typing import Protocol, TypeVar, assert_type
T = TypeVar("T")
U = TypeVar("U")
class Base(Protocol[T]):
    k: T
class Sub(Base[T], Protocol[U, T]):
    u: U
Al = Base[T] & Sub[U, T]
def f(x: Al[int, str]) -> None:
    assert_type(x.k, int)
class K(Base[T] & Sub[U, T]): ...
def g(x: K[int, str]) -> None:
    assert_type(x.k, int)
