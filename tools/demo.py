"""Run the generated examples through `qgis_process`: ``python3 tools/demo.py FOLDER [EXAMPLE ...]``."""

from __future__ import annotations

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

import headless
import qgis_process
import render

if TYPE_CHECKING:
    from linesite.examples.steps import Step


def run_steps(steps: list[Step]) -> None:
    for step in steps:
        print(f"qgis_process run linesite:{step.algorithm}", flush=True)
        finished = qgis_process.run(*step)
        if finished.returncode:
            raise SystemExit(finished.stdout + finished.stderr)


def main(root: Path, wanted: list[str]) -> None:
    headless.start_qgis()
    qgis_process.command()
    from linesite.examples.steps import examples

    chosen = {root / name: prepare for name, prepare in examples().items() if name in wanted or not wanted}
    for folder in chosen:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    with ThreadPoolExecutor() as pool:
        list(pool.map(run_steps, [prepare(folder) for folder, prepare in chosen.items()]))
    for folder, prepare in chosen.items():
        for png, files in getattr(sys.modules[prepare.__module__], "MAPS", {}).items():
            render.render(folder / png, [render.load(folder / file) for file in files])
    print(
        "\nStyled results are beside these:", *sorted([*root.rglob("*.png"), *root.rglob("*.pdf")]), sep="\n"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
