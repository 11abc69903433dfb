# A mixin reaches the other class's constructor through `super()`, and its methods that return `Self`.
from typing import Self, assert_type


class Model:
    def __init__(self, key: int) -> None:
        self.key = key

    def clone(self) -> Self:
        return self

    @classmethod
    def first(cls) -> Self:
        return cls(1)


class Soft:
    def __init__(self: Self & Model, key: int) -> None:
        super().__init__(key)
        if key < 0:
            super().__init__("key")  # E

    def clone(self: Self & Model) -> Self:
        return super().clone()

    @classmethod
    def first(cls: type[Self & Model]) -> Self:
        return super().first()


class Store[T]:
    def put(self, item: T) -> None: ...


class Chained[T]:
    def add(self: Self & Store[T], item: T) -> Self:  # W: approximated
        self.put(item)
        return self


class Invoice(Soft, Model): ...


class Numbers(Chained[int], Store[int]): ...


class Stray(Chained[int]): ...


def misuse() -> None:
    Numbers().add("one")  # E
    Stray().add(1)  # E


assert assert_type(Invoice.first().clone(), Invoice).key == 1
assert_type(Numbers().add(1).add(2), Numbers)
