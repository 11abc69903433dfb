from typing import NewType

UserId = NewType("UserId", int)


def find(key: UserId & str) -> None: ...  # E: uninhabited
