"""Make the plugin's ZIP, or copy it into a profile: ``python3 tools/package.py zip|install TARGET``."""

from __future__ import annotations

import shutil
import sys
import zipfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
FOLDERS = ("engine", "processing_algorithms", "plugin", "styles", "examples", "docs")
FILES = ("__init__.py", "metadata.txt", "LICENSE", "README.md", "README.zh-CN.md")


def contents() -> list[Path]:
    found = [path for folder in FOLDERS for path in sorted((CHECKOUT / folder).rglob("*"))]
    kept = [path.relative_to(CHECKOUT) for path in found if path.is_file()]
    return [*map(Path, FILES), *(path for path in kept if "__pycache__" not in path.parts)]


def make_zip(target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in contents():
            archive.write(CHECKOUT / path, "linesite" / path)
    print(f"Wrote {target}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP.")


def install(target: Path) -> None:
    if target.is_symlink() or (target / ".git").exists() or target.resolve() == CHECKOUT:
        raise SystemExit(f"{target} is a link or a clone, which QGIS loads as it is. It was left alone.")
    shutil.rmtree(target, ignore_errors=True)
    for path in contents():
        (target / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(CHECKOUT / path, target / path)
    print(f"Installed in {target}. Tick LineSite in QGIS under Plugins > Manage and Install Plugins.")


if __name__ == "__main__":
    {"zip": make_zip, "install": install}[sys.argv[1]](Path(sys.argv[2]))
