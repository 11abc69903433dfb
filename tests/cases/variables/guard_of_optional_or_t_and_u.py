from typing import Protocol, TypeGuard, TypeIs

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

def has[T](x: T | None) -> TypeGuard[T & Named]:
    return hasattr(x, "name")
def inst[T, U](x: T, c: type[U]) -> TypeIs[T & U]:
    return isinstance(x, c)
class O:
    o = 1
def use(n: Note | None, m: Note) -> None:
    if has(n): print(n.name)
    if inst(m, O): print(m.o)
def wrong(m: Note) -> None:
    if inst(m, O): text: str = m.o  # E
