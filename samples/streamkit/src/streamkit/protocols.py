from typing import Protocol


class Reads(Protocol):
    def read(self, size: int = -1, /) -> bytes: ...


class Seeks(Protocol):
    def seek(self, offset: int, whence: int = 0, /) -> int: ...
    def tell(self) -> int: ...


class Closes(Protocol):
    def close(self) -> None: ...


ReadSeek = Reads & Seeks
