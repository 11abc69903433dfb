import os
from typing import Protocol, Sized
class P(os.PathLike[str] & Sized, Protocol): ...
def wrong(path: os.PathLike[str], sized: Sized) -> None:
    unsized: P = path  # E
    no_path: P = sized  # E
