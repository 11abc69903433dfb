
class A: ...
class B: ...
def ab(x: A & B) -> None: ...
def add_b[T](x: T) -> T & B: raise NotImplementedError
def use(a: A) -> None:
    ab(add_b(A()))
    if isinstance(a, B):
        ab(a)
    else:
        ab(a)  # E
