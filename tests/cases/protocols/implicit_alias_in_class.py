from typing import Protocol, Sized
class Named(Protocol):
    name: str
class Shelf:
    Item = Named & Sized
    def put(self, x: Item) -> str:
        return x.name
def wrong(named: Named) -> None:
    Shelf().put(named)  # E
