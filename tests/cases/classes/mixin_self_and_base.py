from typing import Self

class Base:
    def save(self) -> int: return 1
class Mix:
    def twice(self: "Self & Base") -> Self:
        self.save()
        return self
def use() -> None:
    Mix().twice()  # E
