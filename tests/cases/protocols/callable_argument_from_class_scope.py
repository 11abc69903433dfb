from typing import Callable, Sized
class K:
    class Req: ...
    def m(self, f: Callable[[Req], str] & Sized) -> None:
        f(1)  # E
