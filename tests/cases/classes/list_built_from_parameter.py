from typing import Protocol


class Device: ...


class Dims(Protocol):
    def dim(self) -> None: ...


class Lamp(Device):
    def dim(self) -> None: ...


def group(first: Device & Dims) -> list[Device & Dims]:
    found = [first]
    found.append(Lamp())
    return found


def wrong() -> None:
    group(Lamp()).append(Device())  # E
