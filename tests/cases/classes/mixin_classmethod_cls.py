
class Base: ...
class Mix:
    @classmethod
    def make(cls: "type[Mix & Base]") -> None: ...
def wrong() -> None:
    Mix.make()  # E
