from typing import Protocol
class Named(Protocol):
    name: str
class Repo[T]:
    def put(self, x: T & Named) -> T & Named:
        return x
class Base: ...
class User(Base):
    name = "u"
assert Repo[Base]().put(User()).name == "u"
