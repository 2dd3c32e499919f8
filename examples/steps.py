"""An example is a module here whose `prepare(folder)` writes its inputs and returns its steps.

The demo runs the steps through `qgis_process`, and the tests repeat them as background tasks.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple


class Step(NamedTuple):
    """One algorithm run. Values are paths, numbers, text, or lists of paths."""

    algorithm: str
    parameters: dict[str, Any]


def files_in(folder: Path, **names: str) -> dict[str, Any]:
    """Paths by parameter. A name with no suffix is a GeoPackage's."""
    return {key: folder / (name if "." in name else f"{name}.gpkg") for key, name in names.items()}


def examples() -> dict[str, Callable[[Path], list[Step]]]:
    names = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))
    modules = {name: import_module(f".{name}", __package__) for name in names}
    return {name: module.prepare for name, module in modules.items() if hasattr(module, "prepare")}
