from typing import Any, Protocol, overload

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

@overload
def f(x: None) -> None: ...
@overload
def f[T: Note](x: T) -> T & Named: ...
def f(x: Any) -> Any: return x
def use() -> None:
    print(f(Note()).name)
    count: int = f(Note()).name  # E
