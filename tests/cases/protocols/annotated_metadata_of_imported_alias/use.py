from typing import get_type_hints, get_args
from . import defs
from .defs import Dep, B
def f(x: Dep & B) -> None: ...
assert get_args(get_type_hints(f, include_extras=True)["x"])[1:] == (defs.get_a,)
