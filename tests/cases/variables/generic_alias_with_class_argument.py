from typing import Protocol

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

type WithName[T] = T & Named
def take(x: WithName[Note]) -> str:
    return x.name + x.text
def wrong() -> None:
    take(Note())  # E
