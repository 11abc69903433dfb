# The `None` of `Optional` may be what is left of an alternative.
from collections.abc import Hashable
from typing import Optional, Protocol, runtime_checkable


class Left: ...


class Right: ...


class Both(Left, Right): ...


@runtime_checkable
class Closes(Protocol):
    def close(self) -> None: ...


def either(value: Optional[Left] & Optional[Right], key: Optional[Left] & Hashable = None) -> bool:
    return value is None and key is None


def misuse() -> None:
    either(Left())  # E


def is_closable(value: object) -> bool:
    return isinstance(value, (Left | Right) & Closes | None)


assert either(None) and not either(Both())
assert is_closable(None) and not is_closable(Both())
