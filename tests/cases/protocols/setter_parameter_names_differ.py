from typing import Protocol
class Reads(Protocol):
    @property
    def level(self) -> int: ...
    @level.setter
    def level(self, n: int) -> None: ...
class Tunes(Protocol):
    @property
    def level(self) -> int: ...
    @level.setter
    def level(self, value: int) -> None: ...
def use(x: Reads & Tunes) -> None:
    x.level = 1
    x.level = "high"  # E
