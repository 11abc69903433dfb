from __future__ import annotations

from typing import Protocol

import cycles.second


class Feeds(Protocol):
    def feed(self) -> cycles.second.Drains & Feeds: ...
