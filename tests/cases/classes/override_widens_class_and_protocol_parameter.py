from typing import Protocol

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

class Base:
    def put(self, x: Note & Named) -> None: ...
class Sub(Base):
    def put(self, x: Note) -> None: ...
def wrong() -> None:
    Sub().put(Note())
    Base().put(Note())  # E
