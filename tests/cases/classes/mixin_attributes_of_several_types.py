from typing import Self


class Logger:
    _level = 0

    @property
    def level(self) -> int:
        return self._level

    @level.setter
    def level(self, value: int | str) -> None:
        self._level = int(value)


class Quiet:
    def mute(self: Self & Logger) -> None:
        self.level = "3"
        self.calls = 0

    def reset(self: Self & Logger) -> int:
        self.calls = 1
        return self.level

    def spoil(self: Self & Logger) -> None:
        self.level = 0.5  # E


class Named:
    def open(self: Self & Logger, name: str) -> None:
        self.name = name  # W: approximated
        self.title: str | None = name

    def rename(self: Self & Logger, name: str) -> None:
        self.name = name + "!"
        self.title = None

    def shout(self: Self & Logger) -> str:
        return self.title.upper()  # E


class Console(Quiet, Named, Logger): ...


console = Console()
console.mute()
assert console.reset() == 3
