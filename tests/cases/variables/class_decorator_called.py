from typing import Protocol, cast

class Named(Protocol):
    name: str

class Note:
    text = 'hello'

def nm[T](cls: type[T]) -> type[T & Named]:
    return cast(type[T & Named], cls)
def use() -> None:
    print(nm(Note)().name)
    count: int = nm(Note)().name  # E
