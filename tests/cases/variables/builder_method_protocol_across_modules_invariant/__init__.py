from .lib import B, Closes, Named

def fin(b: B[Named]) -> None: ...
def fin2(b: B[Named & Closes]) -> None: ...
def use() -> None:
    fin(B().name())
    fin2(B().name().closing())
    fin2(B().name())  # E
