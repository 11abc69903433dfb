// Operands of every kind, and values to try on them.

export const DEFINITIONS = `from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Any, ClassVar, Literal, LiteralString, NamedTuple, NewType, NotRequired, Protocol
from typing import SupportsIndex, TypedDict, final

class Named(Protocol):
    name: str
class Titled(Protocol):
    @property
    def name(self) -> str: ...
class WritesHex(Protocol):
    def hex(self) -> str: ...
class Loads(Protocol):
    def load(self) -> int: ...
class TakesPath(Protocol):
    def __call__(self, path: str) -> object: ...

class Animal: ...
class Pet:
    name: str = ""
class Dog(Animal, Pet):
    def load(self) -> int: return 0
class Cat(Animal):
    name: ClassVar[str] = ""
    def __init__(self, path: str) -> None: ...
    @classmethod
    def load(cls) -> int: return 0
class Rock:
    name: ClassVar[str] = ""
    def __init__(self, path: str) -> None: ...
    def __call__(self, path: str) -> Animal: return Animal()
@dataclass(frozen=True)
class Badge:
    name: str
@final
class Seal(Animal):
    name: str = ""
@final
class Page[T](Iterable[T]):
    def __iter__(self) -> Iterator[T]: raise NotImplementedError

class Colour(Enum):
    RED = 1
    BLUE = 2
class Level(IntEnum):
    LOW = 1

UserId = NewType("UserId", int)
Column = NewType("Column", str)
Tame = NewType("Tame", Animal)

class Row(NamedTuple):
    name: str
    size: int

class HasX(TypedDict):
    x: int
class HasY(TypedDict):
    y: str
class MayHaveX(TypedDict):
    x: NotRequired[int]
class HasBoth(HasX, HasY): ...
`;

export const OPERANDS = {
  protocol: ["Named", "Titled", "WritesHex", "Loads", "Sized", "Hashable", "SupportsIndex", "Iterable[str]"],
  class: [
    "Animal",
    "Pet",
    "Badge",
    "str",
    "Sequence[str]",
    "Mapping[str, object]",
    "dict[Any, bool]",
    "Mapping[str, int]",
  ],
  "final class": ["Seal", "Page[Animal]", "Page[Pet]", "None"],
  enum: ["Colour", "Level", "Enum"],
  NewType: ["UserId", "Column", "Tame"],
  Literal: ['Literal["id", "name"]', "Literal[1]", "Literal[True]", "Literal[Colour.RED]", "LiteralString"],
  number: ["bool", "int", "float", "complex"],
  tuple: [
    "tuple[str, ...]",
    "tuple[object, object]",
    "tuple[str, int]",
    "tuple[object, *tuple[object, ...]]",
    "tuple[()]",
    "Row",
  ],
  callable: ["Callable[[str], Animal]", "Callable[[], object]", "Callable[..., Pet]", "TakesPath"],
  "class object": ["type[Animal]", "type[Pet]", "type[Loads]", "type"],
  TypedDict: ["HasX", "HasY", "MayHaveX"],
  union: ["(int | str)", "(Animal | None)", "(tuple[str, str] | tuple[str])"],
};

/** Each value is a parameter of one of these types. */
export const VALUE_TYPES = [
  ...["Animal", "Pet", "Dog", "Cat", "Rock", "Badge", "Seal", "Page[Animal]", "Page[Pet]", "Page[Dog]", "None"],
  ...["Colour", "Literal[Colour.RED]", "Level", "UserId", "Column", "Tame"],
  ...["str", 'Literal["id"]', 'Literal["other"]', "Literal[1]", "Literal[True]", "bool", "int", "float", "complex"],
  ...["tuple[()]", "tuple[str]", "tuple[str, str]", "tuple[str, int]", "tuple[int, int]", "tuple[str, ...]", "Row"],
  ...["list[str]", "list[int]", "dict[str, bool]", "dict[int, bool]", "dict[str, int]"],
  ...["Callable[[str], Animal]", "Callable[[str], Dog]", "Callable[[], Dog]"],
  ...["type[Animal]", "type[Pet]", "type[Dog]", "type[Cat]", "type[Rock]"],
  ...["HasX", "HasY", "MayHaveX", "HasBoth"],
];
