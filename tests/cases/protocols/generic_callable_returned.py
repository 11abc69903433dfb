from typing import Callable, Sized, TypeVar, assert_type
T = TypeVar("T")
def deco() -> Callable[[T], T] & Sized: raise NotImplementedError
def use() -> None:
    assert_type(deco()(1), int)
