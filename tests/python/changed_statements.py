"""For pairs of a source and its lowered text, lists the generated lines, and the changes other than to types."""

import ast
import json
import re
import sys

TYPE_NODES = (ast.Name, ast.Attribute, ast.Subscript, ast.Constant, ast.Tuple, ast.List, ast.Starred, ast.BinOp)
MARKERS = {"typing_protocol_intersection", "ty_extensions", "All", "Every"}
DEFINITIONS = (ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def is_type(node):
    """Nothing is called, except in a subscript, where `Annotated` has its metadata."""
    if isinstance(node, ast.Subscript):
        return is_type(node.value)
    parts = [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]
    return isinstance(node, TYPE_NODES) and all(map(is_type, parts))


def is_same(old, new):
    """Statements are compared without their blocks."""
    if isinstance(old, ast.expr) and isinstance(new, ast.expr) and is_type(old) and is_type(new):
        before, after = ast.unparse(old), ast.unparse(new)
        return before == after or "&" in before or "[" in before or re.search(r"\b_", after) is not None
    if type(old) is not type(new):
        return False
    if isinstance(old, list):
        return is_block(old + new) or len(old) == len(new) and all(map(is_same, old, new))
    if not isinstance(old, ast.AST):
        return old == new
    if isinstance(old, ast.ClassDef) and not all(map(is_type, new.bases)):
        return is_same(old.bases, new.bases) and old.name == new.name
    fields = set(old._fields) - {"annotation", "returns", "type_params", "bases"}
    return all(is_same(getattr(old, field), getattr(new, field)) for field in fields)


def is_block(items):
    return any(isinstance(item, ast.stmt) for item in items)


def blocks(node):
    holders = [node, *getattr(node, "handlers", []), *getattr(node, "cases", [])]
    return [getattr(holder, field, []) for holder in holders for field in ("body", "orelse", "finalbody")]


def is_generated(node, words, holder):
    """It binds only names that the source lacks, or declares members of a class for checkers."""
    if isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
        inner = node.body + node.orelse
        return isinstance(holder, ast.ClassDef) or bool(inner) and all(is_generated(one, words, None) for one in inner)
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        names = [alias.asname or alias.name for alias in node.names]
    elif isinstance(node, (ast.Assign, ast.AnnAssign)):
        targets = getattr(node, "targets", None) or [node.target]
        names = [target.id for target in targets if isinstance(target, ast.Name)]
    else:
        names = [node.name] if isinstance(node, DEFINITIONS) else []
    return bool(names) and not words.intersection(names)


class WithoutMarkers(ast.NodeTransformer):
    """Takes out the imports, renames and exports of markers, under the names that the cases give them."""

    def visit_Import(self, node):
        if getattr(node, "module", None) in MARKERS:
            return None
        node.names = [alias for alias in node.names if alias.name not in MARKERS]
        return node if node.names else None

    visit_ImportFrom = visit_Import

    def visit_Assign(self, node):
        if ast.unparse(node.targets[0]) == "__all__":
            node.value.elts = [item for item in node.value.elts if item.value not in MARKERS]
        return None if ast.unparse(node.targets[0]) in MARKERS else node

    def visit_Pass(self, node):
        """It fills a block that held nothing else."""


def compare(source, lowered):
    trees = [WithoutMarkers().visit(ast.parse(text)) for text in (source, lowered)]
    words = {getattr(node, field, None) for node in ast.walk(trees[0]) for field in ("id", "name", "asname", "arg")}
    changes, generated = [], []

    def compare_blocks(old_block, new_block, holder):
        waiting = list(old_block)
        for new in new_block:
            if waiting and is_same(waiting[0], new) and not is_generated(new, words, None):
                old = waiting.pop(0)
                for pair in zip(blocks(old), blocks(new)):
                    compare_blocks(*pair, old)
            elif is_generated(new, words, holder):
                generated.extend(range(new.lineno, new.end_lineno + 1))
            else:
                changes.append(f"added: {ast.unparse(new)}")
        changes.extend(f"removed: {ast.unparse(old)}" for old in waiting[:1])

    compare_blocks(trees[0].body, trees[1].body, None)
    return {"changes": changes, "generated": generated}


json.dump([compare(*pair) for pair in json.load(sys.stdin)], sys.stdout)
