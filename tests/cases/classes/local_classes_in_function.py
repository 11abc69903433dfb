from typing import Protocol


def scenario() -> None:
    class Base: ...

    class Keyed(Protocol):
        key: int

    class Impl(Base):
        key = 1

    def same(x: Base & Keyed) -> Base & Keyed:
        return x

    print(same(Impl()).key)


def wrong() -> None:
    class Base: ...

    class Keyed(Protocol):
        key: int

    def take(x: Base & Keyed) -> None: ...

    take(Base())  # E
