from typing import Protocol
class Widget: ...
class Clicks(Protocol):
    def click(self) -> None: ...
object = "event"
def same(x: Widget & Clicks) -> Widget & Clicks:
    return x
def wrong() -> None:
    same(Widget())  # E
