from . import deco


class Plain: ...


Better = deco.keyed(Plain)


def use() -> None:
    print(Better().key)
    text: str = Better().key  # E
