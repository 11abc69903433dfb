from collections.abc import Iterable
from typing import Protocol

class Closes(Protocol):
    def close(self) -> None: ...

class Pool[T]:
    def put(self, x: T) -> None: ...
    def all(self, xs: Iterable[T & Closes]) -> None:
        for x in xs:
            self.put(x)
def wrong(pool: Pool[int]) -> None:
    pool.all([1])  # E
