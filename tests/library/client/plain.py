# Uses no intersection itself, so it can be checked without protomerge. `# lost` marks what is then refused.
from parts import Button, Form, Widget, command, dated, show, years


class Photo:
    pass


class Label(Widget):
    name = "label"


@command
def save(path: str) -> int:
    return len(path)


record = Form().name("a").year(1).build()
assert years([record]) == [1]
assert show(Label()).name + show(Button()).draw() == "labeldrawn"
assert save("abc") == 3
assert dated(Photo()).year == 2000  # lost
assert save.name == "save"  # lost


def wrong() -> None:
    show(Widget())  # E
    years([Form().name("a").build()])  # E
    print(Form().name("a").build().year)  # E
    print(dated(Photo()).name)  # E
    save(1)  # E
