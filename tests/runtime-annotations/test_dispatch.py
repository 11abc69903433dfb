from functools import singledispatch, singledispatchmethod


class Widget: ...


class Clickable: ...


class Button(Widget, Clickable): ...


class Link(Clickable, Widget): ...


@singledispatch
def describe(value: object) -> str:
    return "anything"


@describe.register
def _(value: Widget & Clickable) -> str:
    return "both"


def test_needs_both_classes():
    values = [Button(), Link(), Widget(), Clickable(), 1]
    assert [describe(value) for value in values] == ["both", "both", "anything", "anything", "anything"]


def test_wins_over_each_operand():
    @singledispatch
    def describe(value: object) -> str:
        return "anything"

    @describe.register
    def _(value: Widget) -> str:
        return "widget"

    @describe.register
    def _(value: Widget & Clickable) -> str:
        return "both"

    @describe.register
    def _(value: Clickable) -> str:
        return "clickable"

    values = [Button(), Link(), Widget(), Clickable(), 1]
    assert [describe(value) for value in values] == ["both", "both", "widget", "clickable", "anything"]


def test_method():
    class Painter:
        @singledispatchmethod
        def paint(self, value: object) -> str:
            return "anything"

        @paint.register
        def _(self, value: Widget & Clickable) -> str:
            return "both"

    assert [Painter().paint(value) for value in [Button(), Widget()]] == ["both", "anything"]
