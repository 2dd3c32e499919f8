"""Telling the user how to get a library that their QGIS lacks."""

from __future__ import annotations

import sys

from ...engine.messages import Message, _

_PIP_NAMES = {"docx": "python-docx"}


def missing_library(module: str, platform: str = sys.platform) -> Message:
    library = module.partition(".")[0]
    pip = f"-m pip install {_PIP_NAMES.get(library, library)}"
    if platform == "win32":
        remedy = _(
            "Tick python3-{library} in the OSGeo4W installer, or run “python {pip}” in the OSGeo4W Shell",
            library=library,
            pip=pip,
        )
    elif platform == "darwin":
        remedy = _("Run “/Applications/QGIS.app/Contents/MacOS/bin/python3 {pip}” in Terminal", pip=pip)
    else:
        remedy = _("Run “sudo apt install python3-{library}”, or your system's equivalent", library=library)
    return _(
        "This algorithm needs the Python library {library}. {remedy}, then restart QGIS.",
        library=library,
        remedy=remedy,
    )
