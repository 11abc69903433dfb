from typing import Protocol, cast


class Stocked(Protocol):
    stock: int


class Tea: ...


def stocked[T](item: T) -> T & Stocked:
    setattr(item, "stock", 1)
    return cast(T & Stocked, item)


def order(count: int = stocked(Tea()).stock) -> int:
    return count


def wrong(name: str = stocked(Tea()).stock) -> None: ...  # E
