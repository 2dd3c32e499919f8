"""Finding out before a run which libraries this QGIS lacks, and telling the user how to get them all."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from importlib.util import find_spec
from pathlib import PurePath
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException

from ...engine.messages import Message, _, render_notes

_ALWAYS = ("numpy", "scipy", "pandas", "geopandas", "shapely", "pyproj")
_TO_READ = {
    **dict.fromkeys(("xlsx", "xlsm"), ("openpyxl",)),
    **dict.fromkeys(("kml", "kmz", "ovkml", "ovkmz", "gpx"), ("defusedxml",)),
    "xls": ("xlrd",),
}
_TO_WRITE = {"xlsx": ["openpyxl"], "docx": ["docx", "lxml", "matplotlib"], "png": ["matplotlib"]}
_IN_THE_ZIP = ("openpyxl", "xlrd", "defusedxml", "docx")
_ALL = (*_ALWAYS, "matplotlib", "lxml", *_IN_THE_ZIP)
FOR_PACKAGES = (*_TO_WRITE["xlsx"], *_TO_WRITE["docx"])


def absent(libraries: Iterable[str] = _ALL) -> list[str]:
    """Those that cannot be imported. None is imported to find that out."""

    def is_there(library: str) -> bool:
        try:
            return find_spec(library) is not None
        except ImportError:
            return False

    return [library for library in libraries if not is_there(library)]


def require_libraries(
    algorithm: QgsProcessingAlgorithm, parameters: Mapping[str, Any], also: Iterable[str] = ()
) -> None:
    """Refuse a run that would stop half-way. One that can do without what is absent goes ahead."""
    if absent({*_ALWAYS, *also, *_for_files(algorithm, parameters)}):
        raise QgsProcessingException(str(missing_library()))


def missing_library(module: str = "", platform: str = sys.platform) -> Message:
    """Names all that is absent, with `module` if its import has just failed.

    The remedy is never pip, which can replace the numpy that QGIS was built with.
    """
    missing = list(dict.fromkeys(filter(None, [*absent(), module.partition(".")[0]])))
    carried = [library for library in missing if library in _IN_THE_ZIP]
    others = [library for library in missing if library not in carried]
    sentences = [_("LineSite needs Python libraries that this QGIS lacks: {names}.", names=_names(missing))]
    if carried:
        sentences.append(
            _(
                "Install LineSite from its ZIP file (Plugins > Manage and Install Plugins > Install from "
                "ZIP), which carries {names}.",
                names=_names(carried),
            )
        )
    if others and platform == "linux":
        packages = " ".join(f"python3-{library}" for library in others)
        sentences.append(_("Run “sudo apt install {names}”, or your system's equivalent.", names=packages))
    elif others:
        sentences.append(
            _("Install QGIS from its current full installer, for {names}.", names=_names(others))
        )
    sentences.append(_("Then restart QGIS."))
    return Message("{text}", (("text", render_notes(sentences)),))


def _names(libraries: Iterable[str]) -> str:
    return ", ".join("python-docx" if library == "docx" else library for library in libraries)


def _for_files(algorithm: QgsProcessingAlgorithm, parameters: Mapping[str, Any]) -> Iterator[str]:
    for definition in algorithm.parameterDefinitions():
        value = parameters.get(definition.name())
        if not (value and isinstance(value, str)):
            continue
        suffix = PurePath(value.partition("|")[0]).suffix[1:].lower()
        if definition.type() == "fileDestination":
            yield from _TO_WRITE.get(suffix or definition.defaultFileExtension(), ())
        elif definition.type() in ("source", "file"):
            yield from _TO_READ.get(suffix, ())
