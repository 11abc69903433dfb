from collections.abc import Iterable, Sized
from typing import assert_type

from .first import Named, Roster, columns, everyone


class Team:
    leader: Sized & Named


def count(people: list[Sized & Named]) -> int:
    return len(people)


def use(team: Team, table: dict[str, Named & Iterable[int]]) -> Roster:
    assert_type(everyone()[0], Sized & Named)
    table = columns(1)
    table = columns("a")  # E
    return team


assert count(everyone()) == 0
assert not isinstance([], Named & Sized)
