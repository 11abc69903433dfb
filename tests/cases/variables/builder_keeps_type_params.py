from typing import Protocol

class Named(Protocol):
    name: str

class B[T]:
    def name(self) -> "B[T & Named]": raise NotImplementedError
assert len(B.__type_params__) == 1
