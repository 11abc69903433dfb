# The classes that a decorator registers are among those that fit its bound.
from typing import Protocol


class Plugin: ...


class Configurable(Protocol):
    def configure(self) -> None: ...


REGISTRY: dict[str, type[Plugin & Configurable]] = {}


def register[C: type[Plugin & Configurable]](cls: C) -> C:
    REGISTRY[cls.__name__] = cls
    return cls


@register
class Exporter(Plugin):
    def configure(self) -> None: ...

    def export(self) -> int:
        return 1


class Plain(Plugin): ...


def misuse() -> None:
    register(Plain)  # E


assert REGISTRY == {"Exporter": Exporter} and Exporter().export() == 1
