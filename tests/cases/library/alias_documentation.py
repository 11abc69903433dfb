# flags: --library
# What documents an alias documents the class that it becomes.
import inspect
import os
from collections.abc import Callable, Container, Hashable, Iterable, Reversible, Sized
from typing import TypeAlias, TypedDict

Key = Hashable & Sized
"""Something to file a record under.

Any Union[str, bytes] will do:
    # not a comment
"""

# Kept above the class.
#: Rows in "C:\new"
#:
#: that can be """counted"""
Rows: TypeAlias = Iterable[int] & Sized

type Undo = Reversible[int] & Sized  #: Goes both ways.


class HasId(TypedDict):
    id: int


class HasName(TypedDict):
    name: str


User = HasId & HasName; "A row."

Maker = Callable[[], int] & os.PathLike[str] & Container[int]
"""Has members of its own."""


def doc(name: str) -> str | None:
    return inspect.getdoc(globals()[name])


assert doc("Key") == "Something to file a record under.\n\nAny Union[str, bytes] will do:\n    # not a comment"
assert (doc("Rows") or "").strip() == 'Rows in "C:\\new"\n\nthat can be """counted"""'
assert (doc("Undo"), doc("User"), doc("Maker")) == ("Goes both ways.", "A row.", "Has members of its own.")
