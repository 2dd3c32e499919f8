"""Putting the sheets into a project that was saved without them."""

from __future__ import annotations

import zipfile
from collections.abc import Sequence
from pathlib import Path

_NO_LAYOUTS = b"<Layouts/>"


def add_layouts(project: Path, layouts: Sequence[bytes]) -> None:
    """Beside each layer's id, a layout notes its absolute path, whatever the project's setting. That goes."""
    folder = project.parent.as_posix().replace("&", "&amp;").encode()
    with zipfile.ZipFile(project) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    (name,) = (name for name in members if name.endswith(".qgs"))
    before, after = members[name].split(_NO_LAYOUTS)
    members[name] = b"".join([before, b"<Layouts>\n", *layouts, b"</Layouts>", after]).replace(folder, b".")
    with zipfile.ZipFile(project, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
