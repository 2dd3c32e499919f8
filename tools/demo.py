"""Run the generated examples through `qgis_process`: ``python3 tools/demo.py FOLDER [EXAMPLE ...]``."""

from __future__ import annotations

import os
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

PACKAGES = "packages"


def run_steps(steps: list[Step]) -> None:
    for step in steps:
        finished = qgis_process.run(*step)
        if finished.returncode:
            raise SystemExit(finished.stdout + finished.stderr)


def sheets_of(step: Step) -> Path:
    return step.parameters["OUTPUT"] / "maps.pdf"


def main(root: Path, wanted: list[str]) -> None:
    """The radio package has the machine to itself, so that there is something to look at soon."""
    headless.start_qgis()
    qgis_process.command()
    from linesite.examples.steps import examples

    def steps_in(folder: Path) -> list[Step]:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        return chosen[folder](folder)

    chosen = {root / name: prepare for name, prepare in examples().items() if name in wanted or not wanted}
    first = steps_in(root / PACKAGES) if root / PACKAGES in chosen else []
    if first:
        print(f"qgis_process run linesite:{first[0].algorithm} …", flush=True)
        run_steps(first[:1])
        print(f"Open {sheets_of(first[0])} while the other examples run.", flush=True)
    others = [steps_in(folder) for folder in chosen if folder.name != PACKAGES]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(run_steps, [first[1:], *others]))
    for folder, prepare in chosen.items():
        for png, files in getattr(sys.modules[prepare.__module__], "MAPS", {}).items():
            render.render(folder / png, [render.load(folder / file) for file in files])
    print(f"\nEach algorithm's example is in {root}.")
    if packages := [sheets_of(step) for step in first if step.algorithm.endswith("package")]:
        print("The sheets of the three packages, each with its report beside it:", *packages, sep="\n  ")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
