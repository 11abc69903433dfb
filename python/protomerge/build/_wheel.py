"""Reads the modules of a wheel, and writes the wheel again with files replaced or added."""

from __future__ import annotations

import base64
import copy
import csv
import hashlib
import io
import posixpath
import re
from collections.abc import Mapping
from pathlib import Path
from zipfile import ZipFile

DESCRIPTION = "py.intersections.json"
SCRIPT = re.compile(r"[^/]+\.data/scripts/.+")
PYTHON_SHEBANG = re.compile(rb"#!.*\b(python|pypy)")
# The command lowers only files that end in `.py`, and no import can name one that ends in this.
SCRIPT_SUFFIX = "-script.py"


def has_python_suffix(name: str) -> bool:
    return name.endswith((".py", ".pyi"))


def read_modules(wheel: Path) -> dict[str, bytes]:
    """The wheel's Python files, with the scripts that only their first line shows to be Python."""
    with ZipFile(wheel) as archive:
        names = [name for name in archive.namelist() if has_python_suffix(name) or SCRIPT.fullmatch(name)]
        files = {name: archive.read(name) for name in names}
    return {
        name: content for name, content in files.items() if has_python_suffix(name) or PYTHON_SHEBANG.match(content)
    }


def unpacked_path(name: str) -> str:
    """Where a module lies while it is lowered. An installer merges `purelib` and `platlib` with the wheel's root."""
    return re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", name) if has_python_suffix(name) else name + SCRIPT_SUFFIX


def description_beside(name: str) -> str:
    return posixpath.join(posixpath.dirname(name), DESCRIPTION)


def record_row(name: str, content: bytes) -> list[str]:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return [name, f"sha256={digest}", str(len(content))]


def updated_record(record: bytes, written: Mapping[str, bytes]) -> bytes:
    rows = {row[0]: row for row in csv.reader(io.StringIO(record.decode())) if row}
    rows.update((name, record_row(name, content)) for name, content in written.items())
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows.values())
    return text.getvalue().encode()


def write_wheel(original: Path, written: Mapping[str, bytes], target: Path) -> None:
    """Entries keep their order, times and modes, so the result is as reproducible as the original."""
    buffer = io.BytesIO()
    with ZipFile(original) as source, ZipFile(buffer, "w") as result:
        added = written.keys() - source.namelist()
        for entry in source.infolist():
            content = written[entry.filename] if entry.filename in written else source.read(entry)
            if re.fullmatch(r"[^/]+\.dist-info/RECORD", entry.filename):
                content = updated_record(content, written)
            result.writestr(copy.copy(entry), content)
            # A description follows the first module of its folder, and takes that entry's time and mode.
            if has_python_suffix(entry.filename) and (name := description_beside(entry.filename)) in added:
                added.remove(name)
                description = copy.copy(entry)
                description.filename = name
                result.writestr(description, written[name])
    target.write_bytes(buffer.getvalue())
