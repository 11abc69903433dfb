from __future__ import annotations

from typing import Protocol, cast


class Widget:
    size = 1


class Stamped(Protocol):
    stamp: int


class Tagged(Protocol):
    tag: int


def stamped[T](item: T) -> T & Stamped:
    vars(item)["stamp"] = 2
    return cast("T & Stamped", item)


def tagged[T](item: T) -> T & Tagged:
    vars(item)["tag"] = 3
    return cast("T & Tagged", item)


def both[T: Widget](item: T) -> T:
    whole = tagged(stamped(item))
    half = stamped(item)
    again = tagged(half)
    assert (whole.size, whole.stamp, whole.tag, again.tag, again.stamp) == (1, 2, 3, 3, 2)
    return whole


def wrong[T: Widget](item: T) -> T:
    print(tagged(stamped(item)).colour)  # E
    print(stamped(stamped(item)).tag)  # E
    return item


both(Widget())
