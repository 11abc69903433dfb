# The variable for `self` comes from another module, so nothing here shows an intersection.
from .kinds import S, Shape


class Scales:
    factor = 1

    def grow(self: S) -> S:
        self.factor += self.area()
        return self


class Square(Scales, Shape):
    corners = 4


class Loose(Scales): ...


def use() -> None:
    Loose().grow()  # E


assert Square().grow().grow().corners == 4
