from typing import Protocol
class Box[T](Protocol):
    def get(self) -> T: ...
class Named(Protocol):
    def name(self) -> str: ...
Both = Box["Item"] & Named
class Impl(Both):
    def get(self) -> "Item": return Item()
    def name(self) -> str: return ""
class Item: ...
Impl()
def wrong(both: Both) -> str:
    return both.get()  # E
