from typing import Protocol, cast
class Config: ...
class Configured(Protocol):
    def config(self) -> Config: ...
def configured[T](cls: type[T]) -> type[T & Configured]:
    return cast(type[T & Configured], cls)
@configured
class Row:
    class Config:
        frozen = True
def use(r: Row) -> None:
    r.config().frozen  # E
