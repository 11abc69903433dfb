from typing import Protocol


class Job: ...


class Prio(Protocol):
    prio: int


def prioritised[T](thing: T) -> T & Prio:
    raise NotImplementedError


def rank[T: Job](job: T & Prio) -> T:
    return job


def use() -> None:
    rank(prioritised(Job()))
    rank(Job())  # E
