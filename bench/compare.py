"""Counts the test programs that get the right verdicts from protomerge, the mypy plugin and ty's own intersections.

Usage: npm run compare
"""

import ast
import json
import re
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".checkers/bin"
GROUPS = ["core", "typevars", "classes", "field"]


def run(folder, *command, may_crash=False):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode > 1 and not may_crash:
        raise SystemExit(result.stdout + result.stderr)
    return result.stdout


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
    """Line for line, so that the marked lines stay where they are."""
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


def error_lines(report, name):
    return {int(line) for line in re.findall(rf"^{name}:(\d+):(?:\d+:)? error", report, re.MULTILINE)}


def with_protomerge(program, folder):
    shutil.copy(program, folder)
    command = ["node", ROOT / "dist/protomerge.cjs", "check", program.name, "--checker", "mypy", "--format", "json"]
    return {one["line"] for one in json.loads(run(folder, *command, "--python", TOOLS / "python"))}


def with_plugin(program, folder):
    (folder / program.name).write_text(for_plugin(program.read_text()))
    (folder / "mypy.ini").write_text("[mypy]\nplugins = typing_protocol_intersection.mypy_plugin\n")
    report = run(folder, folder.parent / "venv/bin/mypy", program.name, may_crash=True)
    # mypy ends with a summary unless it crashed.
    return error_lines(report, program.name) if re.search("^(Found|Success)", report, re.MULTILINE) else None


def with_ty(program, folder):
    # ty refuses `&` where Python would evaluate it, but takes its own `Intersection` anywhere.
    text = for_plugin(program.read_text()).replace("typing_protocol_intersection", "ty_extensions")
    (folder / program.name).write_text(text.replace("ProtocolIntersection", "Intersection"))
    command = [TOOLS / "ty", "check", "--python-version", "3.14", "--output-format", "concise", program.name]
    return error_lines(run(folder, *command), program.name)


with tempfile.TemporaryDirectory() as name:
    work = Path(name)
    venv.create(work / "venv", with_pip=True)
    run(work, work / "venv/bin/pip", "install", "--quiet", "-r", ROOT / "bench/requirements.txt")
    for group in GROUPS:
        # Those that test protomerge's own rules and flags say nothing of the others.
        paths = sorted((ROOT / "tests/cases/contract" / group).glob("*.py"))
        programs = [path for path in paths if not re.search(r"# [EW]: |# flags:", path.read_text())]
        for way in (with_protomerge, with_plugin, with_ty):
            folder = work / way.__name__
            folder.mkdir(exist_ok=True)
            wrong = []
            for program in programs:
                lines = enumerate(program.read_text().split("\n"), 1)
                if way(program, folder) != {number for number, line in lines if line.endswith("# E")}:
                    wrong.append(program.stem)
            print(f"{group} {way.__name__}: {len(programs) - len(wrong)} of {len(programs)}", *wrong, flush=True)
