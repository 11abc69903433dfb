// A project whose modules depend on each other in every way that lowering knows of.
const HEAD = "from __future__ import annotations\n";

export const SHOP = {
  "shop/__init__.py": "",
  "shop/traits.py": `from typing import Protocol

class Named(Protocol):
    name: str

class Priced(Protocol):
    def price(self) -> int: ...

class Boxed(Protocol):
    size: int
`,
  "shop/items.py": `class Item:
    def __init__(self, weight: int) -> None:
        self.weight = weight

    def price(self) -> int:
        total = 1
        return total

class Gift:
    ribbon = "red"

def unrelated(count: int) -> int:
    return count + 1
`,
  "shop/books.py": `from shop.items import Item as Article

class Book(Article):
    name = "book"

    def price(self, currency: str) -> int:
        return 2
`,
  "shop/stock.py": `${HEAD}from shop.items import Gift, Item
from shop.traits import Named, Priced

Listed = Item & Named
shelf: list[Item & Named] = []
offers: list[Named & Priced] = []

def wrap(present: Item & Gift) -> None:
    print(present)

class Crate[T]:
    def __init__(self) -> None:
        self.named: list[T & Named] = []

    def count(self) -> int:
        return len(self.named)
`,
  "shop/labels.py": `${HEAD}from typing import cast
from shop.traits import Boxed, Named

class Labeller:
    def get[T](self, thing: T) -> T & Named:
        return cast(T & Named, thing)

class Packer:
    def __call__[T](self, thing: T) -> T & Boxed:
        return cast(T & Boxed, thing)

pack = Packer()

def labeller():
    return Labeller()
`,
  "shop/forms.py": `${HEAD}from shop.traits import Boxed, Named

class Form[T]:
    def named(self) -> Form[T & Named]: ...
    def boxed(self) -> Form[T & Boxed]: ...
    def build(self) -> T: ...
`,
  "shop/desk.py": `from shop.labels import labeller

class Desk:
    def __init__(self) -> None:
        self.tool = labeller()
`,
  "shop/till.py": `${HEAD}import shop.traits
from shop.forms import Form
from shop.items import Item
from shop.labels import pack
from shop.stock import Crate, Listed, offers, shelf
from shop.traits import Named, Priced

sold: list[Listed] = shelf
taken: list[Named & Priced] = offers
crate: Crate[Item] = Crate()

def finish(form: Form[Named & shop.traits.Boxed]) -> None:
    print(pack(Item(1)).size)
`,
  "shop/report.py": `import shop.desk

def describe(place) -> None:
    print(place.tool.get(1).name)
`,
  "shop/plain.py": "def double(count: int) -> int:\n    return count * 2\n",
};
