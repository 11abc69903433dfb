from collections.abc import Callable
from typing import Any, Protocol, cast

class Named(Protocol):
    name: str

class Closes(Protocol):
    def close(self) -> None: ...

def nm[F: Callable[..., Any]](f: F) -> F & Named:
    return cast(F & Named, f)
class K:
    @nm
    def close(self) -> None: ...
p: Closes = K()
def wrong() -> int:
    return K().close.name  # E
