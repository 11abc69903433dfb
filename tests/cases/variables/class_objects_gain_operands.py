from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeGuard, TypeIs, TypeVar, assert_type, cast

Item = TypeVar("Item")


class Wire:
    def dump(self) -> str:
        return "wire"


class Logged:
    level = 1


class Loads(Protocol):
    def load(self, key: int) -> bytes: ...


class Sends(Protocol):
    def send(self) -> int: ...


def wired[T](cls: type[T]) -> type[T] & type[Wire]:
    setattr(cls, "dump", Wire.dump)
    return cast("type[T & Wire]", cls)


def logged[T](level: int) -> Callable[[type[T]], type[T & Logged]]:
    def decorate(cls: type[T]) -> type[T & Logged]:
        return cast("type[T & Logged]", cls)

    return decorate


def loading[T](cls: type[T]) -> type[T] & Loads:
    setattr(cls, "load", staticmethod(bytes))
    return cast("type[T] & Loads", cls)


def forgetful[T](cls: type[T]) -> type[T] & Loads:
    return cls  # E


class Message:
    size = 0

    def __init__(self, text: str = "") -> None: ...


@logged(1)
@wired
@loading
class Ping(Message): ...


@wired
@dataclass
class Pong:
    host: str


@wired  # W: approximated
class Box(Generic[Item]): ...


class Large(Message):
    def __init__(self, size: int, text: str) -> None: ...


def transmit(wire: Wire) -> str:
    return wire.dump()


def create[T](kind: type[T] & Callable[[str], T]) -> T:
    return kind(kind.__name__)


def revive[T: Message](kind: type[T] & Callable[[str], T]) -> T:
    return kind(str(kind.size))


def sends[T: Message](kind: type[T]) -> TypeIs[type[T & Sends]]:
    return hasattr(kind, "send")


def loads[T](kind: type[T]) -> TypeGuard[type[T] & Loads]:
    return hasattr(kind, "load")


class Holder:
    kind: type[Message] = Ping


def probe(kind: type[Message], holder: Holder) -> bytes:
    if sends(kind):
        assert_type(kind().send() + kind.size, int)
        kind().receive()  # E
    else:
        kind().send()  # E
    if not loads(holder.kind):
        holder.kind.load(1)  # E
        return b""
    return holder.kind.load(holder.kind.size)


assert transmit(Ping()) == transmit(Pong("a")) == "wire" and Ping.load(1) == b"\0"
assert Ping.__bases__ == (Message,) and Pong.__bases__ == (object,)
assert_type(create(Ping), Ping)


def use() -> None:
    assert_type((Ping().level, Ping.size, loading(Large).load(1)), tuple[int, int, bytes])
    transmit(Message())  # E
    create(Large)  # E
    revive(Large)  # E
    assert_type(revive(Ping), Ping)
    Pong()  # E
