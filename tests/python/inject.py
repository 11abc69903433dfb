"""Copies a library twice: as it is, and with two intersections in each file that Python accepts."""

import ast
import gc
import io
import json
import re
import sys
import tokenize
from pathlib import Path

IMPORT = "from injected_protocols import InjectedReads, InjectedSeeks, InjectedTells"
AT_TOP = "injected_at_top: InjectedReads & InjectedSeeks"
IN_DEPTH = "def injected_in_depth(value: InjectedReads & InjectedTells) -> None: ..."
PROTOCOLS = """from typing import Protocol
class InjectedReads(Protocol):
    def read(self) -> bytes: ...
class InjectedSeeks(Protocol):
    def seek(self) -> int: ...
class InjectedTells(Protocol):
    def tell(self) -> int: ...
"""


def first_line(statement):
    return min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])


def definitions_in(node, depth=0):
    for field in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, field, []):
            if isinstance(child, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
                yield depth, child
            yield from definitions_in(child, depth + 1)


def deepest_place(tree, lines):
    """The line before which to insert, and its indentation. A stub has no function bodies, so a class stands in."""
    places = []
    for depth, definition in definitions_in(tree):
        first = definition.body[0]
        indentation = lines[first.lineno - 1][: first.col_offset]
        if indentation.isspace() and not lines[first_line(first) - 2].rstrip().endswith("\\"):
            is_function = not isinstance(definition, ast.ClassDef)
            places.append((is_function, depth, first_line(first) - 1, indentation))
    return max(places)[2:] if places else None


def inject(data):
    tree = ast.parse(data)
    encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", data.decode(encoding))
    place = deepest_place(tree, lines)
    lines.append(f"\n{AT_TOP}\n" if place else f"\n{AT_TOP}\n{IN_DEPTH}\n")
    if place:
        lines.insert(place[0], f"{place[1]}{IN_DEPTH}\n")
    body = tree.body[ast.get_docstring(tree) is not None :]
    ordinary = [each for each in body if getattr(each, "module", None) != "__future__"]
    lines.insert(first_line(ordinary[0]) - 1 if ordinary else len(lines) - 1, f"\n{IMPORT}\n")
    return "".join(lines).encode(encoding)


def write(file, data):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(data)


def main(library, plain, injected):
    valid, invalid = [], []
    for file in sorted([*Path(library).rglob("*.py"), *Path(library).rglob("*.pyi")]):
        name = file.relative_to(library)
        if name.parts[0] == "site-packages":
            continue
        data = file.read_bytes()
        write(plain / name, data)
        try:
            write(injected / name, inject(data))
            valid.append(str(name))
        except SyntaxError:
            invalid.append(str(name))
    write(Path(injected, "injected_protocols.py"), PROTOCOLS.encode())
    return {"valid": valid, "invalid": invalid}


# Syntax trees hold no cycles, and looking for them would double the time.
gc.disable()
json.dump(main(**json.load(sys.stdin)), sys.stdout)
