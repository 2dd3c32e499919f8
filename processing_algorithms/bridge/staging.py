"""Writing files beside their destinations, and moving them into place only when all are complete."""

from __future__ import annotations

import errno
import os
import shutil
import tempfile
from pathlib import Path

from ...engine.log import InputError
from ...engine.messages import _

# Files that would otherwise outlive the one that they describe, and be applied to its successor.
_STALE_AFTER_NAME = ("-wal", "-shm", ".aux.xml", ".ovr")
_STALE_BESIDE_SHAPEFILE = (".qix", ".sbn", ".sbx")


class Staging:
    def __init__(self) -> None:
        self._folders: dict[Path, Path] = {}

    def path_for(self, destination: Path) -> Path:
        """Where to write a file or a folder for now. Whatever is written next to it moves with it."""
        if destination.parent not in self._folders:
            destination.parent.mkdir(parents=True, exist_ok=True)
            try:
                folder = tempfile.mkdtemp(prefix=".linesite-", dir=destination.parent)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(destination)) from None
            self._folders[destination.parent] = Path(folder)
        return self._folders[destination.parent] / destination.name

    def commit(self) -> None:
        moves = [
            (file, parent / file.relative_to(folder))
            for parent, folder in self._folders.items()
            for file in sorted(folder.rglob("*"))
            if file.is_file()
        ]
        for _file, destination in moves:
            _require_replaceable(destination)
        for _file, destination in moves:
            destination.parent.mkdir(parents=True, exist_ok=True)
            for stale in _companions(destination):
                stale.unlink(missing_ok=True)
        for file, destination in moves:
            file.replace(destination)

    def discard(self) -> None:
        for folder in self._folders.values():
            shutil.rmtree(folder, ignore_errors=True)


def _companions(file: Path) -> list[Path]:
    indexes = _STALE_BESIDE_SHAPEFILE if file.suffix.lower() == ".shp" else ()
    return [*(file.with_name(file.name + end) for end in _STALE_AFTER_NAME), *map(file.with_suffix, indexes)]


def _require_replaceable(destination: Path) -> None:
    if destination.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(destination))
    try:
        if destination.exists():
            destination.open("r+b").close()
    except PermissionError:
        raise InputError(
            _(
                "{file} is read-only or open in another program. Close it, or choose another name.",
                file=destination,
            )
        ) from None
