from collections.abc import Iterable
from typing import Protocol, TypeAlias, TypeVar

T = TypeVar("T")


class Opens(Protocol):
    def open(self) -> None: ...


class Locks(Protocol):
    def lock(self) -> None: ...


Door: TypeAlias = Opens & Locks
Gate: TypeAlias = Locks & Opens
Safe: TypeAlias = Iterable[T] & Locks
Vault: TypeAlias = Iterable[T] & Locks


def gates(doors: list[Door]) -> list[Gate]:
    return doors


def vaults(safes: list[Safe[int]]) -> list[Vault[int]]:
    return safes
