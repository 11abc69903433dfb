"""Counts the test programs that get the right verdicts from protomerge and from the alternatives.

Usage: npm run compare
"""

import json
import re
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

from spellings import for_plugin, for_ty, merged_by_hand

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".checkers/bin"
CONTRACT = ROOT / "tests/cases/contract"
GROUPS = ["core", "typevars", "classes", "field"]


def run(folder, *command, may_crash=False):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode > 1 and not may_crash:
        raise SystemExit(result.stdout + result.stderr)
    return result.stdout


def error_lines(report, name):
    return {int(line) for line in re.findall(rf"^{name}:(\d+):(?:\d+:)? error", report, re.MULTILINE)}


def check(folder, name, *flags):
    command = ["node", ROOT / "dist/protomerge.cjs", "check", name, "--format", "json", "--python", TOOLS / "python"]
    return json.loads(run(folder, *command, *flags))


def with_protomerge(program, folder):
    shutil.copy(program, folder)
    return {one["line"] for one in check(folder, program.name, "--checker", "mypy")}


def by_hand(program, folder):
    text = program.read_text()
    (folder / program.name).write_text(merged_by_hand(text))
    report = run(folder, folder.parent / "venv/bin/mypy", program.name)
    # Its author would silence what is said of the merged classes themselves.
    return {line for line in error_lines(report, program.name) if line <= text.count("\n")}


def with_plugin(program, folder):
    (folder / program.name).write_text(for_plugin(program.read_text()))
    (folder / "mypy.ini").write_text("[mypy]\nplugins = typing_protocol_intersection.mypy_plugin\n")
    report = run(folder, folder.parent / "venv/bin/mypy", program.name, may_crash=True)
    # mypy ends with a summary unless it crashed.
    return error_lines(report, program.name) if re.search("^(Found|Success)", report, re.MULTILINE) else None


def with_ty(program, folder):
    (folder / program.name).write_text(for_ty(program.read_text()))
    command = [TOOLS / "ty", "check", "--python-version", "3.14", "--output-format", "concise", program.name]
    return error_lines(run(folder, *command), program.name)


def print_count(label, programs, wrong):
    print(f"{label}: {len(programs) - len(wrong)} of {len(programs)}", *(one.stem for one in wrong), flush=True)


def marked_lines(path, pattern):
    return {number for number, line in enumerate(path.read_text().split("\n"), 1) if re.search(pattern, line)}


def compare_alternatives(work):
    venv.create(work / "venv", with_pip=True)
    run(work, work / "venv/bin/pip", "install", "--quiet", "-r", ROOT / "bench/requirements.txt")
    for group in GROUPS:
        # Those that test protomerge's own rules and flags say nothing of the others.
        paths = sorted((CONTRACT / group).glob("*.py"))
        programs = [path for path in paths if not marked_lines(path, "# [EW]: |# flags:")]
        for way in (with_protomerge, by_hand, with_plugin, with_ty):
            folder = work / way.__name__
            folder.mkdir(exist_ok=True)
            wrong = [program for program in programs if way(program, folder) != marked_lines(program, "# E$")]
            print_count(f"{group} {way.__name__}", programs, wrong)


def is_right_when_lowered(program, checker, folder):
    files = sorted(program.rglob("*.py*")) if program.is_dir() else [program]
    folder.mkdir()
    (shutil.copytree if program.is_dir() else shutil.copy)(program, folder / program.name)
    (folder / "pyproject.toml").write_text('[project]\nname = "case"\nrequires-python = ">=3.13"\n[tool.pyrefly]\n')
    flags = [word for file in files for line in re.findall("# flags: (.*)", file.read_text()) for word in line.split()]
    report = check(folder, program.name, "--checker", checker, *flags)
    found = {(one["file"], one["line"]) for one in report if one["origin"] == checker and one["severity"] == "error"}

    def marked(pattern):
        return {(str(file.relative_to(program.parent)), line) for file in files for line in marked_lines(file, pattern)}

    return found - marked("# E: ") == marked("# E$")


def compare_checkers(work):
    for group in sorted(CONTRACT.iterdir()):
        programs = sorted(group.iterdir())
        for checker in ("ty", "pyrefly"):
            wrong = [one for one in programs if not is_right_when_lowered(one, checker, work / f"{checker}-{one.stem}")]
            print_count(f"{group.name} lowered, with {checker}", programs, wrong)


with tempfile.TemporaryDirectory() as name:
    compare_alternatives(Path(name))
    compare_checkers(Path(name))
