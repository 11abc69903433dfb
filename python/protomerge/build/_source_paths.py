"""Rewrites the paths in diagnostics, from the modules of the unpacked wheel to the files that they were copied from."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from pathlib import Path

from protomerge.build._wheel import SCRIPT_SUFFIX

# The line above a code frame, such as ` --> shop/cart.py:14:17`.
LOCATION = re.compile(r"^( *(?:-->|:::) )(.+?)(?=:\d+:\d+)", re.MULTILINE)


def index_by_name(root: Path) -> dict[str, list[Path]]:
    """The project's files, without hidden folders, environments and the copies that setuptools keeps in `build`."""
    files: dict[str, list[Path]] = defaultdict(list)
    for folder, subfolders, names in os.walk(root):
        is_skipped = Path(folder) == root / "build" or "pyvenv.cfg" in names
        subfolders[:] = [] if is_skipped else sorted(name for name in subfolders if not name.startswith("."))
        for name in names:
            files[name].append(Path(folder, name))
    return files


def without_shebang(file: Path) -> bytes:
    """A backend rewrites the first line of a script."""
    return re.sub(rb"\A#!.*", b"", file.read_bytes())


def find_source(module: Path, candidates: list[Path]) -> Path | None:
    """Of the files with the module's bytes, the one whose path ends most like the module's, and then the shortest."""

    def likeness(file: Path) -> tuple[int, int]:
        shared_parts = sum(file.parts[-count:] == module.parts[-count:] for count in range(1, len(file.parts)))
        return shared_parts, -len(file.parts)

    content = without_shebang(module)
    equal = [file for file in candidates if file.is_file() and without_shebang(file) == content]
    return max(equal, key=likeness, default=None)


def restore_source_paths(printed: str, unpacked: Path, root: Path) -> str:
    """`printed` has paths from the folder above `unpacked`. A generated module keeps its path in the wheel."""
    files = index_by_name(root) if LOCATION.search(printed) else {}

    def restore(location: re.Match[str]) -> str:
        file = Path(os.path.normpath(unpacked.parent / location[2]))
        if file.is_relative_to(unpacked):
            name = file.name.removesuffix(SCRIPT_SUFFIX)
            candidates = [*files.get(name, []), *files.get(file.name, [])]
            file = find_source(file, candidates) or file.relative_to(unpacked).with_name(name)
        return location[1] + str(file.relative_to(root) if file.is_relative_to(root) else file)

    return LOCATION.sub(restore, printed)
