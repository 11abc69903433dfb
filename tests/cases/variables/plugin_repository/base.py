from __future__ import annotations
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, Self, TypeAlias, TypeVar, cast, ClassVar


class Plugin(ABC):
    @classmethod
    @abstractmethod
    def plugin_id(cls) -> str: ...


class Configurable:
    settings: ClassVar[dict[str, str]] = {}

    @classmethod
    def configure(cls: type[Self & Plugin]) -> str:
        return cls.plugin_id() + str(cls.settings)


PluginT = TypeVar("PluginT", bound=Plugin)
M = TypeVar("M")
Identifier: TypeAlias = type[PluginT] | PluginT & Configurable | str


class Repository(Generic[PluginT], ABC):
    @abstractmethod
    def __aiter__(self) -> AsyncIterator[type[PluginT]]: ...

    async def select(self, mixin: type[M]) -> Sequence[type[PluginT & M]]:
        return cast("Sequence[type[PluginT & M]]", [one async for one in self if issubclass(one, mixin)])

    async def configurable(self) -> Sequence[type[PluginT & Configurable]]:
        return await self.select(Configurable)


def identify(value: Identifier[PluginT]) -> str:
    if isinstance(value, str):
        return value
    return value.plugin_id()
