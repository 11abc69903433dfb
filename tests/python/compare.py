"""Undoes the lowering of the injected intersections in each syntax tree, and names the files that then differ."""

import ast
import gc
import json
import re
import sys
from pathlib import Path

BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")
OPERANDS = [["InjectedReads", "InjectedSeeks"], ["InjectedReads", "InjectedTells"]]


def take_generated(node, classes, holders):
    """Removes the generated classes, and collects them and the nodes whose annotation was injected."""
    if isinstance(node, ast.AnnAssign) and getattr(node.target, "id", None) == "injected_at_top":
        holders.append(node)
    if isinstance(node, ast.FunctionDef) and node.name == "injected_in_depth":
        holders.append(node.args.args[0])
    for block in (getattr(node, field, []) for field in BLOCKS):
        for child in list(block):
            if isinstance(child, ast.ClassDef) and child.name.startswith("_Anon_"):
                classes[child.name] = [ast.unparse(base) for base in child.bases]
                block.remove(child)
            else:
                take_generated(child, classes, holders)


def is_added_import(statement):
    return isinstance(statement, ast.Import) and re.fullmatch(r"import typing as _typing\w*", ast.unparse(statement))


def are_equal(left, right):
    """Positions aside. Several times quicker than comparing the results of `ast.dump`."""
    if type(left) is not type(right):
        return False
    if isinstance(left, list):
        return len(left) == len(right) and all(map(are_equal, left, right))
    if not isinstance(left, ast.AST):
        return left == right
    for field in left._fields:
        if not are_equal(getattr(left, field), getattr(right, field)):
            return False
    return True


def fault_of(source, output):
    before, after = ast.parse(source), ast.parse(output)
    classes, holders = {}, []
    take_generated(after, classes, holders)
    bases = [classes.get(ast.unparse(holder.annotation).strip("'"), []) for holder in holders]
    if len(classes) != 2 or sorted(each[:-1] for each in bases) != OPERANDS:
        return f"not lowered: {bases}"
    for holder, (left, right, last) in zip(holders, bases):
        if not last.endswith("Protocol"):
            return f"no protocol: {last}"
        holder.annotation = ast.BinOp(ast.Name(left), ast.BitAnd(), ast.Name(right))
    if len(after.body) > len(before.body):
        after.body = [each for each in after.body if not is_added_import(each)]
    return None if are_equal(before, after) else "something else changed"


def main(names, source, output):
    faults = {name: fault_of(Path(source, name).read_bytes(), Path(output, name).read_bytes()) for name in names}
    return {name: fault for name, fault in faults.items() if fault}


# Syntax trees hold no cycles, and looking for them would double the time.
gc.disable()
json.dump(main(**json.load(sys.stdin)), sys.stdout)
