from dataclasses import dataclass
from enum import Enum

from .harbour import Boat, Harbour, Insured, pick


class Ferry(Boat, Insured): ...


class Tug(Insured, Boat): ...


@dataclass
class Yacht(Boat):
    name: str


class Flag(Enum):
    RED = 1

    def label(self) -> str:
        return "red"


class Port(Harbour):
    def flagship(self) -> Tug:
        return Tug("many")


def moor(harbours: list[Harbour], boats: list[Boat]) -> None:
    append = harbours[0].moored.append
    append(Ferry(3))
    append(Tug("two"))
    harbours[0].known.update(a=Yacht("y"))
    for boat in boats:
        if isinstance(boat, Insured):
            harbours[0].moored.append(boat)
        else:
            harbours[0].moored.append(boat)  # E


assert pick(Flag) is Flag.RED and Flag.__bases__ == (Enum,)
