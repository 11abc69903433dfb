from dataclasses import dataclass, fields
from typing import assert_type

from . import marks
from .marks import Stored, app, cached, keyed, listed, logged


@dataclass(frozen=True)
@marks.stored("users")
@keyed(b"id")
class User:
    name: str


class Admin(User): ...


@marks.stored("empty")
class Empty: ...


@cached
@logged
@app.route("/")
async def index(page: int = 1, *, draft: bool = False) -> str:
    return "index"


@listed
@app.route("/about")
def about() -> None: ...


@cached
def first[T](items: list[T]) -> T:
    return items[0]


class Site:
    @cached
    @app.route("/home")
    def home(self, language: str) -> int:
        return len(language)

    @staticmethod
    @cached
    def version(major: int) -> int:
        return major


def plain(number: int) -> int:
    return number


def save(row: Stored) -> None: ...


async def use() -> None:
    save(Empty())
    assert_type((Admin.load(1), Admin.table, Admin("a").row_id, User("a").is_saved), tuple[Admin, str, int, bool])
    assert_type((User("a").key, User("a").lookup(b"x")), tuple[bytes, int])
    assert_type((await index(draft=True), index.path, index.clear, index.__name__)[:2], tuple[str, str])
    assert_type((about.path, first([1])), tuple[str, int])
    assert_type((Site().home(language="en"), Site.home(Site(), "en"), Site.version(1)), tuple[int, int, int])
    Site().home.clear()
    Site.version.clear()
    first.clear()
    cached(plain).clear()
    assert_type(app.route("/plain")(plain)(number=1), int)
    User("a", 1)  # E
    User("a").lookup("x")  # E
    Site().home(1)  # E
    cached(plain)("one")  # E


assert [field.name for field in fields(User)] == ["name"] and User.__bases__ == (object,)
assert (Admin.table, Site().home("en"), Site.home.path) == ("users", 2, "/home")
assert not hasattr(User, "row_id")
