"""Windows' rule, imposed on this process: an open file cannot be renamed or deleted, nor can its folder."""

import errno
import os
from pathlib import Path

import pytest

_HANDLES = Path("/proc/self/fd")


def open_files():
    return [Path(os.path.realpath(handle)) for handle in _HANDLES.iterdir()]


def impose(monkeypatch):
    if not _HANDLES.is_dir():
        pytest.skip("open files cannot be listed here")

    def guarded(call):
        def unless_open(*paths, **options):
            for path in (Path(path).resolve() for path in paths):
                if any(path == file or path in file.parents for file in open_files()):
                    raise PermissionError(errno.EACCES, "used by another process", str(path))
            return call(*paths, **options)

        return unless_open

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(Path, name, guarded(getattr(Path, name)))
