from typing import Protocol, assert_type
from datetime import date
class Order:
    date: str | None
    due: object
class Dated(Protocol):
    date: str
class Due(Protocol):
    due: date
def use(o: Order & Dated & Due) -> None:
    assert_type(o.due, date)
