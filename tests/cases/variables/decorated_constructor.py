from typing import Protocol, cast, Any, Callable
class Marked(Protocol):
    mark: str
def inject[F: Callable[..., Any]](f: F) -> F & Marked:
    return cast(F & Marked, f)
class Service:
    @inject  # W: approximated
    def __init__(self, port: int) -> None: ...
Service("eighty")  # E
