"""Writing outputs beside their destinations, and putting all of them in place or none."""

from __future__ import annotations

import errno
import hashlib
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from qgis.PyQt.QtCore import QLockFile

from ...engine.log import InputError
from ...engine.messages import _
from .geopackage import copy_table, is_geopackage, layers_in
from .places import Place

_PREFIX = ".linesite-"
_SPARE_BYTES = 1 << 16
# Files that would otherwise outlive the one that they describe, and be applied to its successor.
_STALE_AFTER_NAME = ("-wal", "-shm", ".aux.xml", ".ovr")
_STALE_BESIDE_SHAPEFILE = (".qix", ".sbn", ".sbx")


class _Workspace:
    """A locked, hidden folder in `home`. Its `new` and `old` files have the paths that they have there."""

    def __init__(self, home: Path, name: str) -> None:
        self.home, self.folder = home, home / name
        self.new, self.old = self.folder / "new", self.folder / "old"
        self.lock = QLockFile(f"{self.folder}.lock")

    def clear(self) -> None:
        """Files that a killed run had set aside, and not yet replaced, go back."""
        for file in _files_in(self.old):
            place = self.home / file.relative_to(self.old)
            if not place.exists():
                file.replace(place)
        shutil.rmtree(self.folder, ignore_errors=True)

    def close(self) -> None:
        with suppress(OSError):
            self.clear()
        self.lock.unlock()

    def require_room(self) -> None:
        """Qt and GDAL cut a file short without a word when the disk fills up."""
        spare = self.folder / "spare"
        try:
            spare.write_bytes(os.urandom(_SPARE_BYTES))
        finally:
            spare.unlink(missing_ok=True)


class Staging:
    """Use it in a `with` block, which leaves nothing behind but what was committed."""

    def __init__(self) -> None:
        self._workspaces: dict[Place, _Workspace] = {}

    def __enter__(self) -> Staging:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        try:
            if isinstance(error, Exception) and not isinstance(error, InputError):
                self._require_room()  # Libraries have many ways to say that the disk is full.
        finally:
            for workspace in self._workspaces.values():
                workspace.close()

    def path_for(self, place: Place) -> Path:
        """Where to write a file or a folder for now. Whatever is written next to it moves with it."""
        with _naming(place.file):
            if place not in self._workspaces:
                self._open(place)
            workspace = self._workspaces[place]
            path = workspace.new / place.file.relative_to(workspace.home)
            path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def files(self, destination: Place) -> list[Place]:
        """What `commit` will replace for a destination: itself, and whatever was written with it."""
        return [place for _staged, place, space in self._moves() if space is self._workspaces[destination]]

    def commit(self, is_open: Callable[[Path], bool], outdated: Iterable[Path] = ()) -> None:
        """Put everything in place, and remove the `outdated` files of an earlier run.

        A GeoPackage that `is_open` in QGIS keeps its file and gets a new table. Windows would not let the
        file go, and elsewhere its layers would go on showing the deleted one.
        """
        self._require_room()
        moves = self._moves()
        tables = {place: name for staged, place, _space in moves if (name := _table(staged, place, is_open))}
        with ExitStack() as undo:
            for file in set(outdated) - {place.file for _staged, place, _space in moves}:
                self._set_aside([file, *_companions(file)], undo)
            for _staged, place, _workspace in moves:
                if place not in tables:
                    self._set_aside([place.file, *_companions(place.file)], undo)
            for staged, place, workspace in sorted(moves, key=lambda move: move[1] in tables):
                with _naming(place.file):
                    if place in tables and place.file.exists():
                        _replace_table(staged, place.file, tables[place], workspace, undo)
                    elif staged.exists():  # Or it has gone with its folder.
                        _move_in(staged, place.file, undo)
            undo.pop_all()
        for workspace in self._workspaces.values():
            shutil.rmtree(workspace.old, ignore_errors=True)

    def _open(self, place: Place) -> None:
        """`mkdtemp` is no use here: on Windows, what is made in its folder is closed to other users."""
        home = next(filter(Path.is_dir, (place.file, *place.file.parents)), place.file.parent)
        _clear_leftovers(home)
        digest = hashlib.sha256(os.fsencode(os.path.normcase(str(place)))).hexdigest()
        workspace = _Workspace(home, _PREFIX + digest[:8])
        if not workspace.lock.tryLock(0):
            if workspace.lock.error() == QLockFile.LockError.LockFailedError:
                raise InputError(
                    _("Another run is writing {file}. Wait for it, or choose another name.", file=str(place))
                )
            denied = workspace.lock.error() == QLockFile.LockError.PermissionError
            code = errno.EACCES if denied else errno.ENOSPC
            raise OSError(code, os.strerror(code))
        self._workspaces[place] = workspace
        workspace.new.mkdir(parents=True, exist_ok=True)

    def _moves(self) -> list[tuple[Path, Place, _Workspace]]:
        return [
            (file, Place(workspace.home / file.relative_to(workspace.new), place.table), workspace)
            for place, workspace in self._workspaces.items()
            for file in _files_in(workspace.new)
        ]

    def _require_room(self) -> None:
        for place, workspace in self._workspaces.items():
            with _naming(place.file):
                workspace.require_room()

    def _set_aside(self, files: Iterable[Path], undo: ExitStack) -> None:
        """Renaming is the only sure test of whether Windows will let a file be replaced."""
        for file in filter(Path.exists, files):
            if file.is_dir():
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(file))
            around = (workspace for workspace in self._workspaces.values() if workspace.home in file.parents)
            workspace = max(around, key=lambda workspace: len(workspace.home.parts))
            aside = workspace.old / file.relative_to(workspace.home)
            try:
                if not os.access(file, os.W_OK):
                    raise PermissionError
                aside.parent.mkdir(parents=True, exist_ok=True)
                file.replace(aside)
            except PermissionError:
                raise InputError(
                    _(
                        "{file} is read-only or open in another program. Close it, or choose another name.",
                        file=str(file),
                    )
                ) from None
            undo.callback(aside.replace, file)


def _table(staged: Path, place: Place, is_open: Callable[[Path], bool]) -> str | None:
    """The table to replace, if the file itself is to stay."""
    if place.table or not is_geopackage(place.file):
        return place.table
    if not (is_open(place.file) or Path(f"{place.file}-wal").exists()):
        return None
    tables = layers_in(place.file)
    return tables[0] if len(tables) == len(layers_in(staged)) == 1 else None


def _replace_table(staged: Path, file: Path, table: str, workspace: _Workspace, undo: ExitStack) -> None:
    before = workspace.folder / f"before-{hashlib.sha256(os.fsencode(file)).hexdigest()[:8]}.gpkg"
    copy_table(file, table, before, table)
    copy_table(staged, layers_in(staged)[0], file, table)
    undo.callback(copy_table, before, table, file, table)


def _move_in(staged: Path, destination: Path, undo: ExitStack) -> None:
    """A new folder arrives in one step, with all that it holds."""
    while not destination.parent.exists():
        staged, destination = staged.parent, destination.parent
    staged.replace(destination)
    undo.callback(destination.replace, staged)


def _clear_leftovers(home: Path) -> None:
    """The lock of a run that was killed can be taken."""
    for name in {path.name.removesuffix(".lock") for path in home.glob(f"{_PREFIX}*")}:
        workspace = _Workspace(home, name)
        if workspace.lock.tryLock(0):
            workspace.close()


def _files_in(folder: Path) -> list[Path]:
    return sorted(filter(Path.is_file, folder.rglob("*")))


def _companions(file: Path) -> list[Path]:
    indexes = _STALE_BESIDE_SHAPEFILE if file.suffix.lower() == ".shp" else ()
    return [*(file.with_name(file.name + end) for end in _STALE_AFTER_NAME), *map(file.with_suffix, indexes)]


@contextmanager
def _naming(destination: Path) -> Iterator[None]:
    """Errors name the user's file, not its staged copy."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(destination)) from None
