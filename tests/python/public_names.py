"""For each pair of a source's path and its output's, the public names that only the output binds."""

import ast
import json
import sys
from pathlib import Path


def bound(node):
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
        return [node.name]
    if isinstance(node, ast.alias):
        return [(node.asname or node.name).split(".")[0]]
    if isinstance(node, ast.Name):
        return [node.id] if isinstance(node.ctx, ast.Store) else []
    return [name for child in ast.iter_child_nodes(node) for name in bound(child)]


def public(path):
    return {name for name in bound(ast.parse(Path(path).read_bytes())) if not name.startswith("_")}


json.dump([sorted(public(output) - public(source)) for source, output in json.load(sys.stdin)], sys.stdout)
