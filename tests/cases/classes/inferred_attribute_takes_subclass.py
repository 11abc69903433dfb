from typing import Protocol

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

class Kid(Note):
    name = "k"
class H:
    def __init__(self, x: Note & Named) -> None:
        self.x = x
    def reset(self) -> None:
        self.x = Kid()
    def wrong(self) -> int:
        return self.x.name  # E
