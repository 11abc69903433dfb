# Operands from the standard library that pyright treats in a way of its own.
import json
import math
from collections.abc import Hashable, Mapping, Set
from types import ModuleType
from typing import Any, Protocol


class Dumps(Protocol):
    def dumps(self, obj: Any, /) -> str: ...


class Encoder:
    def dumps(self, obj: Any, /) -> str:
        return ""


def describe(codec: ModuleType & Dumps) -> str:
    return codec.__name__ + codec.dumps(1)


def again(codec: ModuleType & Dumps) -> str:
    return describe(codec)


def key(names: Set[str] & Hashable, table: Mapping[str, int] & Hashable | None = None) -> int:
    return hash((names, table)) and len(names)


def misuse() -> None:
    describe(math)  # E
    describe(Encoder())  # E
    key({"a"})  # E


assert again(json) == "json1"
assert key(frozenset("a")) == 1
