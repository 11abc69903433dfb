from .lib import A, B, make

def take(x: A & B) -> None: ...
def use() -> None:
    take(make())
    take(A())  # E
    take(B())  # E
