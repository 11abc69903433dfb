from typing import Protocol, Sized
seen: list[str] = []
class Plugin(Protocol):
    def __init_subclass__(cls) -> None:
        seen.append(cls.__name__)
    def run(self) -> None: ...
def f(x: "Plugin & Sized") -> None: ...
assert seen == [], seen
