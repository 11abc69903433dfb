# flags: --overlap merge
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Protocol, assert_type

type Json = None | int | str | Sequence[Json] | Mapping[str, Json]
type Tree = int | Sequence[Tree]
type Words = str | Sequence[Words]


class HoldsJson(Protocol):
    @property
    def value(self) -> Json: ...


class HoldsTree(Protocol):
    @property
    def value(self) -> Tree: ...


class Text:
    value = "a"


def use(text: Text & HoldsJson, both: HoldsJson & HoldsTree, words: list[Words] & Iterable[Json], sized: Json & Sized) -> int:
    assert_type(text, Text)
    assert_type(words, list[Words])
    tree: Tree = both.value
    return len(sized) + len([tree])
