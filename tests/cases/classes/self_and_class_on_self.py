from typing import Self


class Handler:
    def send(self) -> None: ...


class Greets:
    def greet(self: Self & Handler) -> Self:
        self.send()
        return self


def use() -> None:
    Greets().greet()  # E
