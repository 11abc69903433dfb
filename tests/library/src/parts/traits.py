from typing import Protocol


class Named(Protocol):
    name: str


class Dated(Protocol):
    year: int


class Widget:
    def draw(self) -> str:
        return "drawn"


class Button(Widget):
    name = "ok"
