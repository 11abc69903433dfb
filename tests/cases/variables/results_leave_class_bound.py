from typing import Protocol
class Named(Protocol):
    name: str
class Saved(Protocol):
    id: int
class Repo[T]:
    def add(self, x: T & Named) -> None: ...
    def load(self) -> T & Saved:
        raise NotImplementedError
class Base: ...
class User(Base):
    name = "u"
Repo[Base]().add(User())
def wrong() -> None:
    Repo[Base]().add(Base())  # E
