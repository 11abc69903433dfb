from typing import assert_type


class Repo[T]:
    def all(self) -> list[T]:
        return []


class Audited: ...


class Users(Repo[int], Audited): ...


def rows[T](repo: Repo[T] & Audited) -> list[T]:
    return repo.all()


def use() -> None:
    assert_type(rows(Users()), list[int])
