"""How large a table may be. The limits lie far above real use, and keep a wrong file from stalling QGIS."""

from __future__ import annotations

from pathlib import Path
from zipfile import ZipFile

from ...log import InputError
from ...messages import _

MOST_ROWS = 1_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 30_000_000
MOST_FILE_MB = 200
MOST_UNPACKED_MB = 600

# Room for titles, headers and signatures.
_SPARE_ROWS = 100
# Real workbooks pack about tenfold. Small ones may pack as well as they like.
_MOST_PACKING_RATIO = 100
_SMALL_MB = 20


def check_file(path: Path) -> None:
    size_mb = path.stat().st_size / 1e6
    if size_mb > MOST_FILE_MB:
        raise InputError(
            _(
                "{file} is too large: {size:.0f} MB, and the limit is {limit} MB. Split it.",
                file=path.name,
                size=size_mb,
                limit=MOST_FILE_MB,
            )
        )


def check_archive(path: Path) -> None:
    """Judge a zip file by its directory. `zipfile` never unpacks more than the directory declares."""
    with ZipFile(path) as archive:
        size_mb = sum(member.file_size for member in archive.infolist()) / 1e6
    limit_mb = min(MOST_UNPACKED_MB, max(_SMALL_MB, _MOST_PACKING_RATIO * path.stat().st_size / 1e6))
    if size_mb > limit_mb:
        raise InputError(
            _(
                "{file} is too large: it unpacks to {size:.0f} MB, and the limit for a file of its size is "
                "{limit:.0f} MB. Copy the table alone into a new file.",
                file=path.name,
                size=size_mb,
                limit=limit_mb,
            )
        )


def check_extent(
    path: Path, rows: int, cells: int = 0, columns: int = 0, spare_rows: int = _SPARE_ROWS
) -> None:
    if rows > MOST_ROWS + spare_rows or cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise InputError(
            _(
                "{file} is too large: the limit is {rows:,} rows, {columns:,} columns and "
                "{cells:,} cells. Split it.",
                columns=MOST_COLUMNS,
                file=path.name,
                rows=MOST_ROWS,
                cells=MOST_CELLS,
            )
        )
