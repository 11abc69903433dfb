from typing import Protocol, cast

class Named(Protocol):
    name: str

class Table:
    def __call__[T](self, cls: type[T]) -> type[T & Named]:
        return cast(type[T & Named], cls)
@Table()
class B: ...
def use() -> None:
    print(B().name)
    count: int = B().name  # E
