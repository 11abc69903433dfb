from collections.abc import Sized

from parts import Button, Control, Dated, Form, Named, Record, Widget, dated, show, years


class Menu(Widget):
    name = "menu"
    year = 1

    def __len__(self) -> int:
        return 2


def measure(control: Control & Sized, record: Record & Sized) -> int:
    return len(show(control).draw()) + len(control) + record.year


def oldest(records: list[Dated & Named]) -> int:
    return min(years(records))


def finish(form: Form[Named & Dated]) -> Named & Dated:
    return form.build()


def age(widget: Widget & Dated) -> int:
    return widget.year


assert measure(Menu(), Menu()) == 8
assert oldest([finish(Form().year(3).name("a"))]) == 3
assert age(dated(Widget())) == 2000


def wrong(named: list[Named]) -> None:
    measure(Button(), Menu())  # E
    years(named)  # E
    finish(Form().year(3))  # E
    age(Widget())  # E
