from __future__ import annotations

import json
from importlib.resources import files

from .protocols import Closes, ReadSeek


def peek(stream: ReadSeek, size: int) -> bytes:
    """The next bytes of a stream, which stays where it is."""
    position = stream.tell()
    try:
        return stream.read(size)
    finally:
        stream.seek(position)


def peek_and_close(stream: ReadSeek & Closes, size: int) -> bytes:
    try:
        return peek(stream, size)
    finally:
        stream.close()


def kind_of(stream: ReadSeek) -> str | None:
    """The file format that the next bytes announce, such as "png"."""
    signatures: dict[str, str] = json.loads(files("streamkit").joinpath("signatures.json").read_text())
    start = peek(stream, 8).hex()
    return next((kind for kind, signature in signatures.items() if start.startswith(signature)), None)
