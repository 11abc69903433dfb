"""The project that is being built: its pyproject.toml, and the backend that this names."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from pathlib import Path
from typing import Any, Protocol, cast

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


class BuildError(SystemExit):
    """Ends the build with one message. Any other exception would be shown with a traceback."""

    def __init__(self, message: str) -> None:
        super().__init__(f"protomerge: {message}")


class Backend(Protocol):
    def build_wheel(
        self, wheel_directory: str, config_settings: Mapping[str, object] | None, metadata_directory: str | None, /
    ) -> str: ...


@dataclass
class Project:
    root: Path
    metadata: dict[str, Any]
    """The `[project]` table."""
    settings: dict[str, Any]
    """The `[tool.protomerge]` table."""

    @classmethod
    def load(cls) -> Project:
        """Hooks are called in the project's folder, by a frontend that has already parsed this file."""
        root = Path.cwd()
        document = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8-sig"))
        return cls(root, document.get("project", {}), document.get("tool", {}).get("protomerge", {}))

    def list_setting(self, key: str) -> list[str] | None:
        value = self.settings.get(key)
        if value is None or (isinstance(value, list) and all(isinstance(item, str) for item in value)):
            return value
        raise BuildError(f"pyproject.toml: tool.protomerge.{key} must be a list of strings")

    @cached_property
    def backend(self) -> Backend:
        name = self.settings.get("build-backend")
        if not isinstance(name, str) or not name or name.startswith((".", "protomerge.")):
            raise BuildError(
                "pyproject.toml must name the backend that builds the wheel, for example:\n\n"
                '[tool.protomerge]\nbuild-backend = "hatchling.build"'
            )
        module, _, attributes = name.partition(":")
        try:
            backend = reduce(getattr, filter(None, attributes.split(".")), importlib.import_module(module))
        except (ImportError, AttributeError) as error:
            raise BuildError(
                f'cannot load the build backend "{name}": {error}. Is its package in `requires` under [build-system]?'
            ) from error
        if not hasattr(backend, "build_wheel"):
            raise BuildError(f'"{name}" is not a build backend: it has no `build_wheel`')
        return cast("Backend", backend)
