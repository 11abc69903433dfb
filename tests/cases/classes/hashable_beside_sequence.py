from collections.abc import Hashable, Sequence


def key(items: Sequence[int] & Hashable) -> int:
    return hash(items)


def use() -> None:
    key((1,))
    key([1])  # E
