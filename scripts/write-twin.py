"""Copies a tree with each intersection replaced by `Any`, line for line, and prints where they stood.

It finds them by itself, so that the count does not depend on what protomerge sees.
"""

import ast
import json
import re
import shutil
import sys
from pathlib import Path

ANY = b"_TwinAny"
TYPE_NAME = re.compile(r"_?[A-Z]\w*[a-z]\w*|_?[A-Z]|str|int")


def is_type(node):
    if isinstance(node, ast.Subscript):
        return is_type(node.value)
    if isinstance(node, ast.BinOp):
        return is_type(node.left) and is_type(node.right)
    return isinstance(node, ast.Name) and TYPE_NAME.fullmatch(node.id) is not None


def is_intersection(node):
    if isinstance(node, ast.Subscript):
        return getattr(node.value, "id", None) == "Intersection"
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitAnd) and is_type(node)


def quoted_type(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and re.search(r" & |Intersection\[", node.value):
        try:
            return ast.parse(node.value, mode="eval").body
        except SyntaxError:
            pass
    return None


def replacements(node):
    """The outermost intersections, each with the text that takes its place."""
    if is_intersection(node):
        yield node, ANY
    elif (inner := quoted_type(node)) and list(replacements(inner)):
        yield node, b'"' + replaced(node.value.encode(), inner) + b'"'
    else:
        for child in ast.iter_child_nodes(node):
            yield from replacements(child)


def replaced(text, tree):
    lines = text.splitlines(keepends=True)
    starts = [sum(map(len, lines[:index])) for index in range(len(lines))]
    for node, new in sorted(replacements(tree), key=lambda pair: (pair[0].lineno, pair[0].col_offset), reverse=True):
        start, end = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
        breaks = b"\n" * (node.end_lineno - node.lineno)
        text = text[:start] + (b"(" + new + breaks + b")" if breaks else new) + text[end:]
    return text


def main(source, twin):
    shutil.rmtree(twin, ignore_errors=True)
    shutil.copytree(source, twin, ignore=shutil.ignore_patterns("__pycache__"))
    places = []
    for path in sorted(Path(twin).rglob("*.py")):
        text = path.read_bytes()
        tree = ast.parse(text)
        nodes = [node for node, _ in replacements(tree)]
        if nodes:
            lines = replaced(text, tree).split(b"\n")
            first_import = next(node for node in tree.body if isinstance(node, ast.ImportFrom))
            row = first_import.end_lineno - 1
            lines[row] = lines[row].rstrip() + b"; from typing import Any as " + ANY
            path.write_bytes(b"\n".join(lines))
        name = path.relative_to(twin).as_posix()
        places += [{"file": name, "line": node.lineno, "endLine": node.end_lineno} for node in nodes]
    return places


json.dump(main(*sys.argv[1:]), sys.stdout)
