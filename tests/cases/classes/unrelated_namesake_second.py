from typing import Protocol, cast


class Tagged(Protocol):
    tag: str


def tagged[T](value: T) -> T & Tagged:
    return cast(T & Tagged, value)


errors: list[Exception & Tagged] = [tagged(ValueError())]
errors.append(ValueError())  # E
