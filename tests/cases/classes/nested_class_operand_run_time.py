from typing import Protocol, get_type_hints
class Form:
    class Field: ...
    class Labelled(Protocol):
        label: str
    class Text(Field):
        label = "l"
    def show(self, field: Field & Labelled) -> str:
        return field.label
assert isinstance(Form.Text(), get_type_hints(Form.show)["field"])
