from typing import Protocol, cast, Any, override, Callable
import abc
class Routed(Protocol):
    path: str
def routed[F: Callable[..., Any]](f: F) -> F & Routed:
    setattr(f, "path", "/")
    return cast(F & Routed, f)
class View(abc.ABC):
    @abc.abstractmethod
    def get(self, page: int) -> str: ...
class Home(View):
    @routed  # W: approximated
    def get(self, page: int) -> str:
        return "home"
class About(View):
    @override
    @routed  # W: approximated
    def get(self, page: int) -> str:
        return "about"
def wrong() -> None:
    Home().get("first")  # E
