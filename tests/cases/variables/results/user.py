import asyncio
from typing import Any, assert_type

from . import adding
from .adding import Clock, Notary, Plain, Registrar, Wrapper, is_owned, is_stamped, log, maybe, merge, proxy, tagged
from .adding import stamped as dated


class Note:
    text = "hello"


class Page:
    def __init__(self) -> None:
        self.number = 1


class Calculator:
    def apply(self, number: int) -> str:
        return str(number)


def read(note: Note) -> None: ...


async def waits() -> None:
    note = await adding.fetched(Note())
    assert_type((note.text, note.stamp, (await adding.promised(note)).stamp), tuple[str, float, float])


def functions() -> None:
    read(dated(Note()))
    assert_type(tagged(Note(), tag=b"x").tag, bytes)
    assert_type(proxy(Note()).unwrap(), Note)
    assert_type(adding.loaded(Note(), "me").owner, str)
    both = merge(Note(), dated(Page()))
    assert_type((both.text, both.number, both.stamp), tuple[str, int, float])
    found = maybe(Note(), True)
    print(found.stamp)  # E
    if found:
        assert_type((found.text, found.stamp), tuple[str, float])


def methods(clocks: list[Clock], notaries: list[Notary], tools: dict[str, Registrar], plain: list[Plain], anything: Any) -> None:
    assert_type(clocks[0].apply(Note()).stamp, float)
    assert_type(notaries[0].apply(Note()).owner, str)
    assert_type(tools["a"].apply(Clock.once(Note())).stamp, float)
    assert_type(Clock.apply(Clock(), Note()).stamp, float)
    assert_type([tool.apply(Note()).owner for tool in tools.values()], list[str])
    assert_type([Calculator()][0].apply(1), str)
    assert_type(plain[0].apply(Note()), Note)
    assert_type(Clock().owned().apply(Note()).stamp, float)
    assert_type(Wrapper[Note]().traced.stamp, float)
    anything.apply(1).whatever()
    print(clocks[0].apply(Note()).owner)  # E
    print(tools["a"].apply(Note()).stamp)  # E


def bounded[N: Note](note: N) -> N & adding.Stamped:
    local: N & adding.Stamped = dated(note)
    print(local.text, local.stamp)
    return local


def guards(note: Note, either: Note | Page) -> None:
    if is_owned(note):
        assert_type((note.text, note.owner), tuple[str, str])
        if not is_owned(note):
            print(note.missing)  # E
    if is_stamped(either):
        assert_type(either.stamp, float)


def passed_on() -> None:
    for note in map(dated, [Note()]):  # W: approximated
        read(note)


def registrars() -> list[Registrar]:
    log.append("receiver")
    return [Registrar()]


class Body:
    template = Note()
    stamp = dated(template).stamp
    stamps = [note.stamp for note in [dated(Note())]]


assert dated(kept := Note()).stamp == 1.5 and kept.text == "hello"
assert f"{dated(Note()).stamp:.0f}" == "2"
assert asyncio.run(adding.fetched(Note())).stamp == 1.5
assert [name for name in vars(Body) if "__" not in name] == ["template", "stamp", "stamps"]
log.clear()
assert registrars()[0].apply(dated(Note())).owner == "me"
assert log == ["receiver", "stamped", "owned"]
