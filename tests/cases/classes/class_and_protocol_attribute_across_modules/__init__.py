from dataclasses import dataclass
from .lib import Named, W, make

@dataclass
class H:
    w: W & Named
def use() -> None:
    H(make())
    H(W())  # E
