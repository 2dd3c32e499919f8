"""`linesite:templates`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job

_WEIGHTS = "weights-example.xlsx"


class Templates(Algorithm):
    key = "templates"
    title = _("Write blank workbooks")
    help = (
        _(
            "Writes three blank workbooks, for stations, towers and a route's angle points, with headers in "
            "Chinese and English and drop-down lists for types, grades, bands and voltages."
        ),
        _("An example of the weights for planning a route comes with them, unless the folder has one."),
    )
    example = "OUTPUT=templates"

    def declare(self) -> list[Any]:
        help = _("It is made if need be. A workbook there that someone has filled in is never replaced.")
        return [p.folder_output("OUTPUT", _("Folder for the workbooks"), help)]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.inputs.templates import require_none_filled_in, write_templates
        from ...engine.radio.routing.land.example_weights import write_example

        folder = job.file("OUTPUT")
        assert folder is not None
        require_none_filled_in(Path(job.results["OUTPUT"]))
        write_templates(folder)
        if not Path(job.results["OUTPUT"], _WEIGHTS).exists():
            write_example(folder / _WEIGHTS)
