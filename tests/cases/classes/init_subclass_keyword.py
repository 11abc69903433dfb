from typing import Protocol


class Plugin:
    def __init_subclass__(cls, *, key: str) -> None: ...


class Reloads(Protocol):
    def reload(self) -> None: ...


def refresh(plugin: Plugin & Reloads) -> None:
    plugin.reload()


def wrong(plugin: Plugin, reloads: Reloads) -> None:
    refresh(plugin)  # E
    refresh(reloads)  # E
