"""Turns each empty protocol that only merges its bases into an alias of their intersection, in place."""

import ast
import json
import sys
from pathlib import Path


def operands_of(node):
    if not isinstance(node, ast.ClassDef) or not all(isinstance(each, (ast.Pass, ast.Expr)) for each in node.body):
        return []
    bases = [ast.unparse(base) for base in node.bases]
    operands = [base for base in bases if base.split("[")[0] != "Protocol"]
    return operands if 2 <= len(operands) < len(bases) else []


def unmerge(file):
    text = file.read_text("utf-8")
    merged = [node for node in ast.walk(ast.parse(text)) if operands_of(node)] if "Protocol" in text else []
    lines = text.split("\n")
    for node in sorted(merged, key=lambda node: -node.lineno):
        first = min(each.lineno for each in [node, *node.decorator_list])
        lines[first - 1 : node.end_lineno] = [f"{' ' * node.col_offset}{node.name} = {' & '.join(operands_of(node))}"]
    if merged:
        file.write_text("\n".join(lines), "utf-8")
    return [node.name for node in merged]


root = Path(json.load(sys.stdin))
files = sorted(root.rglob("*.pyi"))
json.dump([{"file": str(file.relative_to(root)), "name": name} for file in files for name in unmerge(file)], sys.stdout)
