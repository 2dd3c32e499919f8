"""Make the plugin's ZIP, or copy the same files into a profile. See ``--help``."""

from __future__ import annotations

import argparse
import shutil
import time
import zipfile
from pathlib import Path

import wheels

CHECKOUT = Path(__file__).resolve().parents[1]
FOLDERS = ("engine", "processing_algorithms", "plugin", "styles", "examples", "docs")
FILES = ("__init__.py", "py.typed", "metadata.txt", "LICENSE", "README.md", "README.zh-CN.md", ".bandit")
CONTACTS = ("repository", "tracker", "email")


def own_files() -> list[Path]:
    found = [path for folder in FOLDERS for path in sorted((CHECKOUT / folder).rglob("*"))]
    kept = [path.relative_to(CHECKOUT) for path in found if path.is_file()]
    return [
        *map(Path, FILES),
        *(path for path in kept if not path.name.startswith(".") and path.suffix != ".pyc"),
    ]


def contents() -> dict[str, bytes]:
    own = {path.as_posix(): (CHECKOUT / path).read_bytes() for path in own_files()}
    return own | {f"libs/{name}": content for name, content in wheels.unpacked().items()}


def make_zip(target: Path, **contacts: str) -> None:
    files = contents()
    for key, value in contacts.items():
        if value:
            files["metadata.txt"] += f"{key}={value.replace('%', '%%')}\n".encode()
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(f"linesite/{name}", time.localtime()[:6])
            entry.external_attr = 0o100644 << 16  # A plain file that all may read.
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    print(f"Wrote {target}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP.")
    if absent := [f"{key.upper()}=…" for key in CONTACTS if not contacts.get(key)]:
        print("The QGIS plugin repository would refuse it. For that, add:", *absent)


def install(target: Path) -> None:
    if target.is_symlink() or (target / ".git").exists() or target.resolve() == CHECKOUT:
        raise SystemExit(f"{target} is a link or a clone, which QGIS loads as it is. It was left alone.")
    files = contents()
    shutil.rmtree(target, ignore_errors=True)
    for name, content in files.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(content)
    print(f"Installed in {target}. Tick LineSite in QGIS under Plugins > Manage and Install Plugins.")


def default_profiles(data: Path) -> list[Path]:
    started = [version for version in ("QGIS3", "QGIS4") if (data / version / "profiles").is_dir()]
    return [data / version / "profiles/default" for version in started or ["QGIS3"]]


def main() -> None:
    parser = argparse.ArgumentParser()
    commands = parser.add_subparsers(dest="command", required=True)
    zipping = commands.add_parser("zip")
    zipping.add_argument("target", type=Path)
    for key in CONTACTS:
        zipping.add_argument(f"--{key}", default="")
    where = commands.add_parser("install").add_mutually_exclusive_group(required=True)
    where.add_argument("profile", type=Path, nargs="?")
    where.add_argument("--defaults-in", type=Path, help="the folder that holds QGIS3 and QGIS4")
    given = parser.parse_args()
    if given.command == "zip":
        make_zip(given.target, **{key: getattr(given, key) for key in CONTACTS})
    else:
        for profile in [given.profile] if given.profile else default_profiles(given.defaults_in):
            install(profile / "python/plugins/linesite")


if __name__ == "__main__":
    main()
