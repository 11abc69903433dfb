# `typing.ContextManager` has one parameter before Python 3.13.
from typing import AsyncContextManager, ContextManager, Sized


class Batch:
    def __len__(self) -> int:
        return 0

    def __enter__(self) -> int:
        return 1

    def __exit__(self, *details: object) -> None: ...


assert isinstance(Batch(), ContextManager & Sized) and not isinstance(Batch(), AsyncContextManager & Sized)
