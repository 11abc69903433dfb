from typing import Any, Never, NoReturn, Protocol, assert_never, assert_type, cast


class Ranked(Protocol):
    rank: int


class Soldier:
    rank = 1


def promote() -> Ranked & Any:
    return Soldier()


def demote() -> Any & Ranked:
    return "private"  # E


def nominal(soldier: Soldier & Any, both: Any & Any) -> None:
    assert_type(soldier.rank, int)
    soldier.salute(both.anything)


def nothing(a: (Ranked | int) & Never, b: NoReturn & Any) -> None:
    assert_never(a)


def stored(ranks: list[Ranked & Any]) -> int:
    return ranks[0].rank


def use(unknown: object) -> None:
    local: Ranked & Any = Soldier()
    local.march(promote().medals, cast(Ranked & Any, unknown).boots)
    promote().rank.upper()  # E
    nominal(unknown, 1)  # E


assert promote().rank == 1
