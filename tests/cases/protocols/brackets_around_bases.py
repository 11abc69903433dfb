from collections.abc import Hashable, Sized
from typing import Protocol


class Nested(((Sized & Hashable)), Protocol): ...


class Commented(
    (
        Sized  # has a length
        & Hashable
    ),
    Protocol,
): ...


def use(nested: Nested, commented: Commented) -> int:
    nested.pop()  # E
    return len(nested) + len(commented)


assert Sized in Nested.__bases__ and Hashable in Commented.__bases__
