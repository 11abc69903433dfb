from .lib import Named, Note, many

def mine(xs: list[Note & Named]) -> None:
    many(xs)
    many([Note()])  # E
