from dataclasses import dataclass
from typing import Protocol, cast
import io

class Named(Protocol):
    name: str

class Aged(Protocol):
    age: int

class Note:
    text = 'hello'

def named[T](x: T) -> T & Named:
    setattr(x, 'name', 'n')
    return cast(T & Named, x)

class Value(Protocol):
    def getvalue(self) -> str: ...
@dataclass
class H:
    out: io.TextIOBase & Value
H(io.StringIO())
def use(x: Note & Named & Aged) -> None:
    a: list[Note & Named] = [x]
    b: list[Note & Named] = [named(Note())]
    c: list[Note & Named] = [Note()]  # E
    H(io.TextIOBase())  # E
