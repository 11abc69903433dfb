from typing import Protocol, TypeGuard, TypeIs, assert_type


class Named(Protocol):
    name: str


class Note:
    text = "hello"


class Memo: ...


def has_name[T](value: T | None) -> TypeGuard[T & Named]:
    return hasattr(value, "name")


def is_named[T](value: T) -> TypeIs[T & Named]:
    return hasattr(value, "name")


def use(first: Note | None, second: Note | Memo | None, notes: dict[str, Note]) -> None:
    if has_name(first):
        print(first.text, first.name)
        count: int = first.name  # E
    else:
        assert_type(first, Note | None)
    if is_named(second):
        size: int = second.name  # E
    found = notes.get("a")
    if not is_named(found):
        print(found.text)  # E
        return
    print(found.text, found.name)
    length: int = found.name  # E


class Holder:
    reads = 0

    @property
    def note(self) -> Note | None:
        self.reads += 1
        return None


holder = Holder()
assert not has_name(holder.note) and holder.reads == 1
