from collections.abc import Iterable
from typing import Protocol


class Job: ...


class Prio(Protocol):
    prio: int


class Urgent(Job):
    prio = 1


class Queue[T]:
    def push(self, job: T & Prio) -> None: ...
    def extend(self, jobs: Iterable[T & Prio]) -> None: ...


def use(queue: Queue[Job]) -> None:
    queue.push(Urgent())
    queue.push(Job())  # E
