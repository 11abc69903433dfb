from typing import Annotated, Hashable, Sized, get_args, get_type_hints
LIMIT = 1
M = Annotated[Sized, LIMIT]
LIMIT = 2
def f(x: M & Hashable) -> None: ...
assert get_args(get_type_hints(f, include_extras=True)["x"])[1:] == (1,)
