from typing import Protocol


class Keyed(Protocol):
    key: str


class Click:
    key = "k"


class Handler[E]:
    def on(self, event: E & Keyed) -> None: ...


class Clicks(Handler[Click]):
    def on(self, event: Click) -> None: ...


def wrong(handler: Handler[int]) -> None:
    handler.on(1)  # E
