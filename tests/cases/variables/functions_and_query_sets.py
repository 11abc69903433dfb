# Plain functions through a generic alias, and results that hold an intersection.
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from types import FunctionType
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, Self, TypeAlias, TypeVar, assert_type, cast

P = ParamSpec("P")
R = TypeVar("R")
Func: TypeAlias = Callable[P, R] & FunctionType


def trace(function: Func[P, R]) -> Callable[P, R]:
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        print(function.__name__, function.__module__, function.__doc__, function.__annotations__)
        return function(*args, **kwargs)

    return wrapper


@trace
def add(a: int, b: int = 1) -> int:
    return a + b


@trace
async def fetch(url: str) -> bytes:
    return b""


class Router:
    def __init__(self) -> None:
        self.routes: dict[str, Callable[..., str] & FunctionType] = {}

    def route(self, path: str) -> Callable[[Callable[P, str] & FunctionType], Callable[P, str] & FunctionType]:
        def register(function: Callable[P, str] & FunctionType) -> Callable[P, str] & FunctionType:
            self.routes[path] = function
            return function

        return register


router = Router()


@router.route("/")
def home(user: str) -> str:
    return user


assert_type(add(1), int)
assert home("a") == "a" and home.__name__ == "home" and router.routes["/"].__qualname__ == "home"


class Model:
    pk = 1


class Annotated_(Protocol):
    total: int


class QuerySet[M]:
    def __init__(self, items: list[M]) -> None:
        self.items = items

    def __iter__(self) -> Iterator[M]:
        return iter(self.items)

    def first(self) -> M | None:
        return self.items[0]

    def filter(self) -> Self:
        return self


def with_total[M: Model](rows: QuerySet[M]) -> QuerySet[M & Annotated_]:
    for row in rows:
        setattr(row, "total", 1)
    return cast(QuerySet[M & Annotated_], rows)


def by_key[K, M](rows: Mapping[K, M]) -> dict[K, M & Annotated_]:
    return cast(dict[K, M & Annotated_], dict(rows))


def gen[M](rows: Iterable[M]) -> Generator[M & Annotated_, None, int]:
    for row in rows:
        yield row  # E
    return 1


class Book(Model):
    title = "t"


def use(books: QuerySet[Book]) -> None:
    for book in with_total(books).filter():
        print(book.title, book.total)
    one = with_total(books).first()
    if one is not None:
        print(one.title, one.total)
        print(one.missing)  # E
    print(by_key({"a": Book()})["a"].total, by_key({"a": Book()})["a"].title)
    print(sum(book.total for book in gen(books)), next(gen(books)).title)
    add("1")  # E
    home(1)  # E
