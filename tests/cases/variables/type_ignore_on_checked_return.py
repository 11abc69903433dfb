from typing import Protocol


class Tagged(Protocol):
    tag: str


def tagged[T](thing: T) -> T & Tagged:
    setattr(thing, "tag", "x")
    return thing  # type: ignore[return-value]  # pyright: ignore[reportReturnType]


def wrong() -> int:
    return tagged(object()).tag  # E
