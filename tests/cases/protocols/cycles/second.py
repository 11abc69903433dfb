from __future__ import annotations

from typing import Protocol

import cycles.first


class Drains(Protocol):
    def drain(self) -> int: ...


def pump(node: cycles.first.Feeds & Drains) -> int:
    return node.feed().drain()
