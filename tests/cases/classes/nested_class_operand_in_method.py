from typing import Protocol


class Form:
    class Field: ...

    class Labelled(Protocol):
        label: str

    def show(self, field: Field & Labelled) -> str:
        return field.label


def wrong() -> None:
    Form().show(Form.Field())  # E
