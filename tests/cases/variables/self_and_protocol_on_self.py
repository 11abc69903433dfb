from typing import Protocol, Self


class Named(Protocol):
    name: str


class Greets:
    def greet(self: Self & Named) -> Self:
        print(self.name)
        return self


def wrong() -> None:
    Greets().greet()  # E
