"""Reads the modules of a wheel, and writes the wheel again with some of them replaced."""

from __future__ import annotations

import base64
import copy
import csv
import hashlib
import io
import re
from collections.abc import Mapping
from pathlib import Path
from zipfile import ZipFile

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


def record_row(name: str, content: bytes) -> list[str]:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return [name, f"sha256={digest}", str(len(content))]


def updated_record(record: bytes, replaced: Mapping[str, bytes]) -> bytes:
    rows = filter(None, csv.reader(io.StringIO(record.decode())))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        record_row(row[0], replaced[row[0]]) if row[0] in replaced else row for row in rows
    )
    return text.getvalue().encode()


def write_wheel(original: Path, replaced: Mapping[str, bytes], target: Path) -> None:
    """Entries keep their order, times and modes, so the result is as reproducible as the original."""
    buffer = io.BytesIO()
    with ZipFile(original) as source, ZipFile(buffer, "w") as result:
        for entry in source.infolist():
            content = replaced[entry.filename] if entry.filename in replaced else source.read(entry)
            if re.fullmatch(r"[^/]+\.dist-info/RECORD", entry.filename):
                content = updated_record(content, replaced)
            result.writestr(copy.copy(entry), content)
    target.write_bytes(buffer.getvalue())
