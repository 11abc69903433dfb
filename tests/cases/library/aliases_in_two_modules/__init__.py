# flags: --library
# Two aliases of one intersection are one type, also inside a list.
from .doors import Door, Gate, Locks, Opens

Hatch = Opens & Locks


def hatches(doors: list[Door], gates: list[Gate], more: list[Opens & Locks]) -> list[list[Hatch]]:
    return [doors, gates, more]


def wrong(things: list[Opens]) -> list[Hatch]:
    return things  # E
