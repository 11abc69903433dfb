from collections.abc import AsyncIterator
from .base import Configurable, Plugin, PluginT, Repository


class Theme(Plugin):
    colour = "red"

    @classmethod
    def plugin_id(cls) -> str:
        return "theme"


class Dark(Theme, Configurable): ...


class Static(Repository[PluginT]):
    def __init__(self, *plugins: type[PluginT]) -> None:
        self.plugins = plugins

    async def __aiter__(self) -> AsyncIterator[type[PluginT]]:
        for plugin in self.plugins:
            yield plugin
