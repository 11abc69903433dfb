from collections.abc import Callable
from typing import Any, Protocol, overload

class Named(Protocol):
    name: str

@overload
def nm[T](cls: type[T], /) -> type[T & Named]: ...
@overload
def nm[T](*, n: str = "") -> Callable[[type[T]], type[T & Named]]: ...
def nm(cls: Any = None, /, *, n: str = "") -> Any:
    return cls or (lambda c: c)
@nm(n="a")
class B: ...
def use() -> None:
    print(B().name)
    count: int = B().name  # E
