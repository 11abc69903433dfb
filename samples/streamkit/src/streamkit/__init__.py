"""Looks into binary streams without consuming them."""

from .peeking import kind_of, peek, peek_and_close
from .protocols import Closes, Reads, ReadSeek, Seeks

__all__ = ["Closes", "ReadSeek", "Reads", "Seeks", "kind_of", "peek", "peek_and_close"]
