from typing import Protocol

class Named(Protocol):
    name: str

class W: ...
def make() -> W & Named: raise NotImplementedError
