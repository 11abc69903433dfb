"""Writes the test programs as the users of each alternative would, with every line staying where it is."""

import ast
import builtins
import re


class PluginSpelling(ast.NodeTransformer):
    """In these programs, an `&` beside a capitalised name is an intersection, unless that is a flag like `Mode.READ`."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        operands = [ast.unparse(node.left), ast.unparse(node.right)]
        if not isinstance(node.op, ast.BitAnd) or not any(
            re.search(r"\b[A-Z]", re.sub(r"\w+\.[A-Z]+\b", "", one)) for one in operands
        ):
            return node
        flat = [re.sub(r"^ProtocolIntersection\[(.*)\]$", r"\1", one) for one in operands]
        return ast.parse(f"ProtocolIntersection[{', '.join(flat)}]", mode="eval").body

    def visit_Constant(self, node):
        if isinstance(node.value, str) and " & " in node.value and not re.search(r"\w \w", node.value):
            return ast.Constant(ast.unparse(self.visit(ast.parse(node.value, mode="eval"))))
        return node


def for_plugin(text):
    lines = text.split("\n")
    tree = ast.parse(text)
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, (ast.BinOp, ast.Constant)) and " & " in ast.unparse(node) and node.lineno == node.end_lineno
    ]
    done = {}
    for node in sorted(found, key=lambda one: (-one.end_col_offset, one.col_offset)):
        row = node.lineno - 1
        if node.end_col_offset <= done.get(row, len(lines[row])):
            spelled = ast.unparse(PluginSpelling().visit(ast.parse(ast.unparse(node), mode="eval")))
            lines[row] = lines[row][: node.col_offset] + spelled + lines[row][node.end_col_offset :]
            done[row] = node.col_offset
    statement = "from typing_protocol_intersection import ProtocolIntersection"
    first = next((node for node in tree.body if isinstance(node, (ast.Import, ast.ImportFrom))), None)
    if first is None:
        lines.append(statement)
    elif not any(
        isinstance(node, ast.alias) and node.name == "ProtocolIntersection" and not node.asname
        for node in ast.walk(tree)
    ):
        lines[first.end_lineno - 1] += f"; {statement}"
    return "\n".join(lines)


def for_ty(text):
    """ty refuses `&` where Python would evaluate it, but takes its own `Intersection` anywhere."""
    spelled = for_plugin(text).replace("typing_protocol_intersection", "ty_extensions")
    return spelled.replace("ProtocolIntersection", "Intersection")


class Merger:
    """Names a class that inherits from the operands. `T & P` has no such class, and becomes `T`."""

    def __init__(self, text):
        nodes = list(ast.walk(ast.parse(text)))
        self.variables = {"Self", *re.findall(r"^(\w+) = TypeVar\(", text, re.MULTILINE)}
        self.variables.update(node.name for node in nodes if isinstance(node, ast.TypeVar))
        self.plain_classes = set(dir(builtins))
        for node in nodes:
            if isinstance(node, ast.ClassDef) and not any("Protocol" in ast.unparse(base) for base in node.bases):
                self.plain_classes.add(node.name)
        self.names = {}
        self.statements = []

    def merge(self, items):
        operands = list(dict.fromkeys(ast.unparse(item).strip("'") for item in items))
        bare = [one for one in operands if one in self.variables]
        if bare or len(operands) == 1:
            return (bare or operands)[0]
        key = frozenset(operands)
        if key not in self.names:
            variables = sorted(self.variables.intersection(re.findall(r"\w+", " ".join(operands))))
            name = f"Merged{len(self.names)}" + (f"[{', '.join(variables)}]" if variables else "")
            is_protocol = not any(one.partition("[")[0] in self.plain_classes for one in operands)
            bases = [*operands, "Protocol"] if is_protocol else operands
            self.names[key] = name
            self.statements.append(f"class {name}({', '.join(bases)}): ...")
            if not is_protocol:
                self.plain_classes.add(name.partition("[")[0])
        return self.names[key]


def merged_by_hand(text):
    """The new classes follow the program, where mypy finds them all the same."""
    merger = Merger(text)
    text = for_plugin(text)
    markers = ["ProtocolIntersection", "Intersection", *re.findall(r"Intersection as (\w+)", text)]
    # From the last to the first, so that an inner one is merged before the one that holds it.
    for match in reversed(list(re.finditer(rf"\b(?:\w+\.)?(?:{'|'.join(markers)})\[", text))):
        end = match.end()
        while text.count("[", match.start(), end) > text.count("]", match.start(), end):
            end += 1
        inside = text[match.end() : end - 1]
        merged = merger.merge(ast.parse(f"[{inside}]", mode="eval").body.elts)
        breaks = "\n" * inside.count("\n")
        text = text[: match.start()] + (f"({merged}{breaks})" if breaks else merged) + text[end:]
    return "\n".join([text, "from typing import Protocol", *merger.statements, ""])
