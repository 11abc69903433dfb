from collections.abc import Hashable
from typing import assert_type, get_type_hints

from ._compat import All
from .parts import Bulky, Either, Noted, Tagged, Wallet


class Probe:
    def weigh(self) -> int:
        return 1

    def __len__(self) -> int:
        return 1


def check(thing: object) -> bool:
    return isinstance(thing, All[Bulky, Hashable])


def spend(a: Wallet & Hashable, b: Tagged[int] & Hashable, c: Either & Hashable, d: Noted & Hashable) -> None:
    assert_type(b.held()["tag"], int)
    a.held().sqrt()
    c.weigh()  # E


assert get_type_hints(spend, include_extras=True)["d"].__metadata__ == ("noted",)
