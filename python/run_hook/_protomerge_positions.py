"""Parses lowered text, and gives each node the lines and columns that it has in the source."""

from _ast import AST, PyCF_ONLY_AST, stmt
from _bisect import bisect_left, bisect_right
from builtins import compile
from itertools import accumulate, repeat

# A line from 1, and a column in UTF-8 bytes.
Position = tuple[int, int]
Span = tuple[Position, Position]
ATTRIBUTES = ("lineno", "col_offset", "end_lineno", "end_col_offset")


def starts_of(parts: list[bytes]) -> list[int]:
    return [0, *accumulate(map(len, parts))]


class PositionMap:
    def __init__(self, pieces: list[bytes]) -> None:
        # In both lists, kept text has the even indices and changed text the odd ones.
        source = [piece for index, piece in enumerate(pieces) if index % 3 != 2]
        lowered = [piece for index, piece in enumerate(pieces) if index % 3 != 1]
        self.text = b"".join(lowered)
        self.source_pieces, self.lowered_pieces = starts_of(source), starts_of(lowered)
        self.source_lines = starts_of(b"".join(source).splitlines(keepends=True))[:-1]
        self.lowered_lines = starts_of(self.text.splitlines(keepends=True))

    def in_source(self, line: int, column: int, *, is_end: bool) -> Position:
        """Generated text has the place of what it replaces."""
        offset = self.lowered_lines[min(line, len(self.lowered_lines)) - 1] + column
        piece = (bisect_left if is_end else bisect_right)(self.lowered_pieces, offset) - 1
        piece = max(0, min(piece, len(self.lowered_pieces) - 2))
        if piece % 2 == 0:
            offset += self.source_pieces[piece] - self.lowered_pieces[piece]
        else:
            offset = self.source_pieces[piece + is_end]
        line = bisect_right(self.source_lines, offset)
        return line, offset - self.source_lines[line - 1]

    def span_of(self, node: AST) -> Span:
        line, column, end_line, end_column = (getattr(node, name) for name in ATTRIBUTES)
        start = self.in_source(line, column, is_end=False)
        return start, max(start, self.in_source(end_line, end_column, is_end=True))

    def places_in(self, block: list[stmt]) -> "list[Span | None]":
        """For each generated statement, the start of the user's next one, so no line seems to run that does not."""
        spans = list(map(self.span_of, block))
        own = [index for index, (start, end) in enumerate(spans) if start < end]

        def place_of(index: int) -> Span:
            neighbour = block[own[min(bisect_left(own, index), len(own) - 1)] if own else index]
            start, _ = self.span_of([*getattr(neighbour, "decorator_list", ()), neighbour][0])
            return start, start

        return [None if start < end else place_of(index) for index, (start, end) in enumerate(spans)]

    def move_to_source(self, tree: AST) -> None:
        # Each node comes with the place of the generated statement that holds it, if one does.
        pending: list[tuple[object, Span | None]] = [(tree, None)]
        while pending:
            node, place = pending.pop()
            if isinstance(node, list):
                is_block = node and isinstance(node[0], stmt) and not place
                pending += zip(node, self.places_in(node) if is_block else repeat(place))
            elif isinstance(node, AST):
                pending += zip(vars(node).values(), repeat(place))
                if hasattr(node, "col_offset"):
                    start, end = place or self.span_of(node)
                    vars(node).update(zip(ATTRIBUTES, start + end))


def parse_lowered(pieces: list[bytes], file: str, flags: int) -> AST:
    import warnings

    positions = PositionMap(pieces)
    # The parser's warnings would name lowered lines. The caller has had them for the source.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tree: AST = compile(positions.text.decode(), file, "exec", flags | PyCF_ONLY_AST, dont_inherit=True)
    positions.move_to_source(tree)
    return tree
