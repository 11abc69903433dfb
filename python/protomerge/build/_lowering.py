"""Runs the command for a build."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

from protomerge._command import InstallationError, command_line
from protomerge.build._project import BuildError, Project
from protomerge.build._source_paths import restore_source_paths
from protomerge.build._wheel import DESCRIPTION, description_beside, unpacked_path

# Not an identifier, so that no import can name the folder.
UNPACKED = "unpacked-wheel"

MISSING_PACKAGE_HINT = (
    "If an operand comes from a package that the project does not depend on, "
    "add that package to `requires` under [build-system]."
)


def write_file(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def describe_environment(project: Project, folder: Path) -> Path:
    """Lays out a virtual environment with this process's import path, as pip isolates a build without making one."""
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    entries = [entry for entry in map(os.path.abspath, sys.path) if Path(entry) != project.root]
    write_file(folder / "pyvenv.cfg", f"version = {version}\n".encode())
    write_file(folder / f"lib/python{version}/site-packages/build.pth", os.fsencode("\n".join(entries)))
    return folder


def run_command(project: Project, scratch: Path, arguments: list[str]) -> subprocess.CompletedProcess[str]:
    """Runs in `scratch`. Of the project's settings, those that name folders are replaced: an sdist may lack them."""
    environment = describe_environment(project, scratch / "environment")
    configured = [project.root / name for name in project.list_setting("search-paths") or []]
    # A flag must be given to replace the setting, and the environment's folder holds no module.
    search_paths = [folder if folder.is_dir() else environment for folder in configured]
    flags = [
        *("--library", "--target=run", "--no-source-maps", "--include=*.py", "--include=*.pyi"),
        f"--config={project.root / 'pyproject.toml'}",
        f"--python={environment}",
        "--no-cache",
        *(f"--search-path={folder}" for folder in search_paths),
    ]
    try:
        command = command_line([*arguments, *flags])
        return subprocess.run(command, cwd=scratch, capture_output=True, encoding="utf-8", check=False)
    except (InstallationError, OSError) as error:
        raise BuildError(str(error)) from error


def files_with_unresolved_operands(project: Project) -> set[Path]:
    """Tries the source tree, before there is a wheel."""
    with tempfile.TemporaryDirectory(prefix="protomerge-") as name:
        scratch = Path(name).resolve()
        result = run_command(project, scratch, [str(project.root), "lowered", "--verify", "--format=json"])
        diagnostics = json.loads(result.stdout or "[]")
        return {(scratch / each["file"]).resolve() for each in diagnostics if each["rule"] == "unresolved-operand"}


def lower_modules(project: Project, modules: Mapping[str, bytes]) -> dict[str, bytes]:
    """Gives the modules that lowering changes and their packages' descriptions, by their names in the wheel."""
    if not modules:
        return {}
    with tempfile.TemporaryDirectory(prefix="protomerge-") as folder:
        scratch = Path(folder).resolve()
        for name, content in modules.items():
            write_file(scratch / UNPACKED / unpacked_path(name), content)
        result = run_command(project, scratch, [UNPACKED, "lowered"])
        # The summary, which is the last line, speaks of the scratch folder.
        diagnostics = result.stdout.rstrip().rpartition("\n")[0]
        sys.stderr.write(restore_source_paths(diagnostics + result.stderr, scratch / UNPACKED, project.root))
        if result.returncode != 0:
            hint = f" {MISSING_PACKAGE_HINT}" if "error[unresolved-operand]" in diagnostics else ""
            raise BuildError(f"no wheel was built, because of the errors above.{hint}")
        outputs = {name: scratch / "lowered" / unpacked_path(name) for name in modules}
        # A module that the project excludes has no output.
        lowered = {name: file.read_bytes() for name, file in outputs.items() if file.is_file()}
        beside = {description_beside(name): file.with_name(DESCRIPTION) for name, file in outputs.items()}
        descriptions = {name: file.read_bytes() for name, file in beside.items() if file.is_file()}
    changed = {name: content for name, content in lowered.items() if content != modules[name]}
    skipped = f" ({len(modules) - len(lowered)} excluded)" if len(lowered) < len(modules) else ""
    print(f"protomerge: lowered {len(changed)} of the wheel's modules{skipped}", file=sys.stderr)
    return {**changed, **descriptions}
