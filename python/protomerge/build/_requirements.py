"""The packages that an isolated build needs, so that operands from them can be read."""

from __future__ import annotations

import importlib
import re
import sys
import tempfile
from collections.abc import Mapping
from importlib.metadata import Distribution
from pathlib import Path
from typing import NamedTuple

from protomerge.build._lowering import files_with_unresolved_operands
from protomerge.build._project import BuildError, Project

EXTRA_MARKER = re.compile(r"""\bextra\s*==\s*(['"]).*?\1""")
ALWAYS_TRUE_MARKER = 'python_version >= "3"'
IMPORTED_PACKAGE = re.compile(rb"^[ \t]*(?:from|import)[ \t]+(\w+)", re.MULTILINE)


class Dependencies(NamedTuple):
    project_name: str
    required: list[str]
    optional: list[str]


def with_fields_filled(project: Project, requirements: list[str]) -> list[str]:
    """Fills in Hatch's `{root:uri}` and `{env:NAME}`. Under pip, hatchling has no hook that would give them."""
    if not project.settings.get("build-backend", "").startswith("hatchling.") or not has_fields(requirements):
        return requirements
    context = importlib.import_module("hatchling.utils.context").Context(str(project.root))
    try:
        return [context.format(each) for each in requirements]
    except ValueError as error:
        raise BuildError(f"pyproject.toml: cannot fill in a dependency: {error}") from error


def has_fields(requirements: list[str]) -> bool:
    return any("{" in each for each in requirements)


def declared_dependencies(project: Project) -> Dependencies | None:
    """None if the backend computes them, as from setup.cfg, `[tool.poetry]` or PDM's `${PROJECT_ROOT}`."""
    metadata = project.metadata
    if "name" not in metadata or {"dependencies", "optional-dependencies"} & set(metadata.get("dynamic", [])):
        return None
    optional = [each for extra in metadata.get("optional-dependencies", {}).values() for each in extra]
    required, optional = (with_fields_filled(project, each) for each in (metadata.get("dependencies", []), optional))
    return None if has_fields(required + optional) else Dependencies(metadata["name"], required, optional)


def computed_dependencies(project: Project, config_settings: Mapping[str, object] | None) -> Dependencies:
    with tempfile.TemporaryDirectory(prefix="protomerge-") as scratch:
        try:
            name = getattr(project.backend, "prepare_metadata_for_build_wheel")(scratch, config_settings)  # noqa: B009
        except (Exception, SystemExit) as error:
            # The hook is optional, and may need what the backend has only just asked for.
            print(f"protomerge: cannot tell the project's dependencies yet: {error}", file=sys.stderr)
            return Dependencies("", with_fields_filled(project, project.metadata.get("dependencies", [])), [])
        distribution = Distribution.at(Path(scratch, name))
        listed = distribution.requires or []
        required = [each for each in listed if not EXTRA_MARKER.search(each)]
        optional = [EXTRA_MARKER.sub(ALWAYS_TRUE_MARKER, each) for each in listed if each not in required]
        return Dependencies(distribution.metadata["Name"], required, optional)


def likely_import_name(requirement: str) -> str:
    """`Typing-Inspect>=1` gives `typing_inspect`, and `python-dateutil` gives `dateutil`."""
    name = re.split(r"[^\w.-]", requirement.strip())[0].lower()
    return re.sub(r"[-.]", "_", name).removeprefix("python_").removeprefix("types_").removesuffix("_stubs")


def needed_extras(project: Project, dependencies: Dependencies) -> list[str]:
    """Extras can be large or conflict, so a package is taken only if a module with an unknown operand imports it."""
    if not dependencies.optional:
        return []
    files = files_with_unresolved_operands(project)
    imported = {name.decode().lower() for file in files for name in IMPORTED_PACKAGE.findall(file.read_bytes())}
    imported.discard(likely_import_name(dependencies.project_name))
    return [each for each in dependencies.optional if likely_import_name(each) in imported]


def operand_requirements(project: Project, config_settings: Mapping[str, object] | None) -> list[str]:
    # All required dependencies are taken: without its package, `Alias = other.A & other.B` looks like any other `&`.
    configured = project.list_setting("build-requires")
    if configured is not None:
        return with_fields_filled(project, configured)
    dependencies = declared_dependencies(project) or computed_dependencies(project, config_settings)
    return list(dict.fromkeys([*dependencies.required, *needed_extras(project, dependencies)]))
