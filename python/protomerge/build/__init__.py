"""A build backend (PEP 517 and 660) that calls the project's own backend, and lowers the wheel that it makes."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from pathlib import Path

from protomerge.build._lowering import lower_modules
from protomerge.build._project import Project
from protomerge.build._requirements import operand_requirements
from protomerge.build._wheel import read_modules, write_wheel

# Lowering changes neither metadata nor sources, so these hooks are the wrapped backend's own.
_FORWARDED_HOOKS = (
    "get_requires_for_build_sdist",
    "build_sdist",
    "prepare_metadata_for_build_wheel",
    "get_requires_for_build_editable",
    "prepare_metadata_for_build_editable",
    "build_editable",
)


def __getattr__(name: str) -> object:
    """An optional hook is missing here if it is missing there, so that the frontend falls back as it would."""
    if name not in _FORWARDED_HOOKS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(Project.load().backend, name)


def get_requires_for_build_wheel(config_settings: Mapping[str, object] | None = None) -> list[str]:
    project = Project.load()
    hook = getattr(project.backend, "get_requires_for_build_wheel", None)
    return [*(hook(config_settings) if hook else []), *operand_requirements(project, config_settings)]


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, object] | None = None, metadata_directory: str | None = None
) -> str:
    project = Project.load()
    destination = Path(wheel_directory).resolve()
    # The unlowered wheel never reaches the destination, where a failed build would leave it to be published.
    with tempfile.TemporaryDirectory(prefix="protomerge-") as scratch:
        name = project.backend.build_wheel(scratch, config_settings, metadata_directory)
        unlowered = Path(scratch, name)
        lowered = lower_modules(project, read_modules(unlowered))
        destination.mkdir(parents=True, exist_ok=True)
        write_wheel(unlowered, lowered, destination / unlowered.name)
    return unlowered.name
