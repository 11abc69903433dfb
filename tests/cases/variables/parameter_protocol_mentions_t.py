from typing import Protocol

class Cmp[V](Protocol):
    def __lt__(self, o: V, /) -> bool: ...
def mx[T](a: T & Cmp[T], b: T & Cmp[T]) -> T:
    return b if a < b else a
def wrong() -> None:
    mx(object(), object())  # E
