from typing import Generic, Iterable, Sized, TypeVar
T = TypeVar("T")
class G(Generic[T]):
    class In:
        z: Iterable[T] & Sized  # E: unbound-type-variable
