from typing import Protocol
class A(Protocol):
    a: int
class B(Protocol):
    b: int
class C(Protocol):
    c: int
AB = A & B
class Two(A & B, B & C, Protocol): ...
class Three(A, AB & C, Protocol): ...
def wrong(ab: AB) -> None:
    two: Two = ab  # E
    three: Three = ab  # E
