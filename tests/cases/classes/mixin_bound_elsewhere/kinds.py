from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from .mixins import Scales


class Shape:
    def area(self) -> int:
        return 4


S = TypeVar("S", bound="Shape & Scales")
