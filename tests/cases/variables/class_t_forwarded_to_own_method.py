from typing import Protocol


class Keyed(Protocol):
    key: str


class Index[T]:
    def put(self, item: T & Keyed) -> None: ...

    def put_twice(self, item: T & Keyed) -> None:
        self.put(item)


def wrong(index: Index[int]) -> None:
    index.put_twice(1)  # E
