from typing import Protocol

class Named(Protocol):
    name: str

class A: ...
class B: ...
class C: ...
def ab(x: A & B) -> None: ...
def abc(x: A & B & C) -> None:
    ab(x)
def abn(x: A & B & Named) -> None:
    ab(x)
def wrong(x: A & B) -> None:
    abc(x)  # E
