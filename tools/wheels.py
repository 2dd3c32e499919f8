"""The wheels that the ZIP carries. ``python3 tools/wheels.py`` fetches them ahead of a build."""

from __future__ import annotations

import hashlib
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

REQUIREMENTS = Path(__file__).with_name("zip-requirements.txt")
CACHE = Path(__file__).resolve().parents[1] / "build/wheels"


def wheels() -> list[Path]:
    """The pinned files, known by their hashes. pip is only asked when one is not in the cache."""
    pinned = re.findall(r"sha256:(\w+)", REQUIREMENTS.read_text(encoding="utf-8"))
    if not set(pinned) <= set(_cached()):
        _fetch()
    cached = _cached()
    return [cached[digest] for digest in pinned]


def unpacked() -> dict[str, bytes]:
    """Their code, and their metadata with the licences, by path."""
    files = {}
    for wheel in wheels():
        with zipfile.ZipFile(wheel) as archive:
            files.update({name: archive.read(name) for name in archive.namelist() if _is_needed(name)})
    return files


def _is_needed(name: str) -> bool:
    """Not scripts, nor python-docx's unzipped copy of its template, which has a hidden file."""
    parts = PurePosixPath(name).parts
    return not (name.endswith("/") or parts[0].endswith(".data") or "default-docx-template" in parts)


def _cached() -> dict[str, Path]:
    return {hashlib.sha256(path.read_bytes()).hexdigest(): path for path in CACHE.glob("*.whl")}


def _fetch() -> None:
    CACHE.mkdir(parents=True, exist_ok=True)
    wanted = [
        "--require-hashes",
        "--no-deps",
        "--only-binary=:all:",
        "--python-version=3.9",
        "--platform=any",
    ]
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:  # Another build may be reading the cache.
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", folder]
        if subprocess.run([*pip, *wanted, "--requirement", str(REQUIREMENTS)]).returncode:
            raise SystemExit(
                f"pip could not fetch the wheels in {REQUIREMENTS}. Offline, put them in {CACHE}."
            )
        for wheel in Path(folder).iterdir():
            wheel.replace(CACHE / wheel.name)


if __name__ == "__main__":
    wheels()
