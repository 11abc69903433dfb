# A `NewType` of an intersection takes every value that fits, and is each operand.
from typing import NewType, Protocol


class Encodes(Protocol):
    def encode(self) -> bytes: ...


class Raw:
    size = 1


class Signed: ...


class Wire(Raw, Signed):
    def encode(self) -> bytes:
        return b"w"


Both = Raw & Signed
Checked = NewType("Checked", Raw & Encodes)
Trusted = NewType("Trusted", Both)


def send(message: Checked) -> bytes:
    return message.encode() * message.size


def check(message: Raw & Encodes) -> Checked:
    return Checked(message)


def trust(message: Raw) -> list[Both]:
    return [Trusted(message)] if isinstance(message, Signed) else []


def misuse() -> None:
    Checked(Raw())  # E
    Trusted(Raw())  # E
    send(Wire())  # E


assert send(Checked(Wire())) == send(check(Wire())) == b"w"
assert len(trust(Wire())) == 1
