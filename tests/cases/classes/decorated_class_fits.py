from typing import Protocol, cast
from dataclasses import dataclass
class Model: ...
class Dumps(Protocol):
    def dump(self) -> str: ...
def dumpable[T](cls: type[T]) -> type[T & Dumps]:
    return cast(type[T & Dumps], cls)
@dumpable
class User(Model): ...
@dataclass
class Job:
    target: Model & Dumps
users: list[Model & Dumps] = [User()]
Job(User())
def wrong() -> None:
    Job(Model())  # E
