# Without help, mypy skips the code under a test for something that is no subtype of a variable's bound.
from typing import Protocol, TypeGuard, runtime_checkable


class Item:
    price = 1


class Book(Item):
    key = "b"


@runtime_checkable
class Keyed(Protocol):
    key: str


class Soft:
    tab = 0


def keyed[W: Item](ws: list[W]) -> list[W & Keyed]:
    return [w for w in ws if isinstance(w, Keyed)]


def soft[W: Item](w: W | None) -> (W & Soft) | None:
    return w if isinstance(w, Soft) else None


def wrong[W: Item](w: W) -> (W & Soft) | None:
    if isinstance(w, Keyed):
        print(w.key, w.price)
        w.tab  # E
        return w  # E
    return None


class Panel[W: Item]:
    def __init__(self, children: list[W], one: W) -> None:
        self.children = children
        self.one = one
        self.focused: (W & Soft) | None = None
        self.keyed: list[W & Keyed] = []

    def first(self) -> None:
        self.focused = next((c for c in self.children if isinstance(c, Soft)), None)
        if isinstance(self.one, Soft):
            self.focused = self.one
            self.keyed.append(self.one)  # E

    def ring(self) -> list[W & Soft]:
        ring = [c for c in self.children if isinstance(c, Soft)]
        return ring

    def both(self) -> int:
        for k in self.keyed:
            if not isinstance(k, Soft):
                continue
            print(k.key, k.tab, k.price)
            k.nonsense  # E
        for c in self.children:
            match c:
                case Keyed():  # W: approximated
                    self.keyed.append(c)
        return 1


assert keyed([Item(), Book()])[0].key == "b"


def is_soft[V](x: V) -> TypeGuard[V & Soft]:
    return isinstance(x, Soft)


def unbounded[T](x: T & Keyed, xs: list[T & Keyed]) -> T & Keyed & Soft | None:
    if isinstance(x, Soft):
        x.nonsense  # E
        return x
    else:
        x.tab  # E
        print(x.key)
    for y in xs:
        if is_soft(y):
            y.nonsense  # E
            print(y.tab, y.key)
            return y
        print(y.key)
    y = xs[0]
    match y:
        case Soft():  # W: approximated
            print(y.tab)
    if isinstance(z := xs[0], Soft):  # W: approximated
        print(z.tab)
    return x  # E


def nested[T](x: T) -> T & Keyed & Soft | None:
    if isinstance(x, Keyed) and isinstance(x, Soft):
        x.nonsense  # E
        return x
    return None
