"""Importing large tower schedules, and refusing those beyond the limits: ``bench_tables.py [rows]``."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import timing
from openpyxl import Workbook

HEADER: list[object] = ["线路名称", "塔号", "经度", "纬度", "全高(m)"]


def towers(count: int) -> Iterator[list[object]]:
    for n in range(count):
        yield [
            f"线路{n // 5000}",
            f"N{n % 5000}",
            round(100 + n % 5000 * 0.004, 6),
            25 + n // 5000 / 16,
            45.5,
        ]


def write(path: Path, count: int) -> Path:
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in (HEADER, *towers(count))), "gbk")
    else:
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in (HEADER, *towers(count)):
            sheet.append(row)
        book.save(path)
    return path


def main(folder: Path, most: int) -> None:
    for suffix, count in ((".csv", 5000), (".xlsx", 5000), (".csv", most)):
        file = write(folder / f"towers{suffix}", count)
        seconds, _results = timing.timed_run(
            "linesite:importtable", INPUT=file, KIND=1, OUTPUT=folder / "t.gpkg"
        )
        timing.report(f"importtable: {count:,} towers from {suffix}", f"{seconds:.2f} s")
    timing.report("importtable: peak memory", f"{timing.peak_memory_mb():.0f} MB")

    file, start = write(folder / "towers.csv", 1_100_000), time.perf_counter()
    try:
        timing.timed_run("linesite:importtable", INPUT=file, KIND=1, OUTPUT=folder / "t.gpkg")
    except SystemExit:
        timing.report("importtable: refusing 1,100,000 rows", f"{time.perf_counter() - start:.2f} s")
    else:
        raise SystemExit("A table beyond the limit was imported.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 100_000)
