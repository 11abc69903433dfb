from typing import Protocol

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

class Enricher(Protocol):
    def apply[T](self, x: T) -> T & Named: ...
class Lazy:
    def apply[T](self, x: T) -> T: return x
def run(e: Enricher) -> str:
    return e.apply(Note()).name
def use() -> None:
    run(Lazy())  # E
