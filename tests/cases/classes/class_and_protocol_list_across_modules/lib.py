from typing import Protocol

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

def many(xs: list[Note & Named]) -> None: ...
