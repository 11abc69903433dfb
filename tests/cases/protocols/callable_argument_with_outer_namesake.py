from typing import Callable, Sized
class Req:
    outer = 1
class K:
    class Req: ...
    def m(self, f: Callable[[], Req] & Sized) -> None:
        f().outer  # E
