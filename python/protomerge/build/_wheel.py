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


def read_modules(wheel: Path) -> dict[str, bytes]:
    with ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith((".py", ".pyi"))}


def installed_path(name: str) -> str:
    """An installer merges these two folders of a wheel with its root."""
    return re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", name)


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
