from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing_extensions import TypeForm


class Left: ...


class Right: ...


class Both(Left, Right): ...


def describe(form: "TypeForm[Left] & TypeForm[Right]", kind: "TypeForm[Left] & type[Right]") -> str:
    return kind.__name__


def wrong() -> None:
    describe(Both, Right)  # E


assert describe(Both, Both) == "Both"
