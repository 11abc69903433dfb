import ty_extensions as te
from typing_protocol_intersection import (
    ProtocolIntersection as All,  # the marker
)

from .first import Feeds

__all__ = ("All", "Twice")
Twice = te.Intersection[Feeds, Feeds]
