# The alias is written out in the list of bases, where its argument does not exist yet.
from typing import Protocol


class Holds[T](Protocol):
    def take(self) -> T: ...


class Crate:
    size = 1


Packed = Holds[list["Pear"]] & Crate


class PearCrate(Packed):
    def take(self) -> list["Pear"]:
        return [Pear()]


class AppleCrate(Packed):
    def take(self) -> int:  # E
        return 1


class Pear: ...


assert PearCrate().size == 1
