from typing import Protocol


class Tagged(Protocol):
    tag: str


class Source[T](Protocol):
    def get(self) -> T & Tagged: ...  # W: approximated


def use(source: Source[int]) -> None:
    print(source.get().tag, source.get().bit_length())
    source.get().label  # E
