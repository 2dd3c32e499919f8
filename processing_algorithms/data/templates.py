"""`linesite:templates`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFolderDestination

from ...engine.messages import _
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job


class Templates(Algorithm):
    key = "templates"
    title = _("Write blank workbooks")
    help = (
        _(
            "Writes three blank workbooks, for stations, towers and a route's angle points, with headers in "
            "Chinese and English and drop-down lists for types, grades, bands and voltages."
        ),
    )
    example = "OUTPUT=templates"

    def declare(self) -> list[Any]:
        return [QgsProcessingParameterFolderDestination("OUTPUT", str(_("Folder for the workbooks")))]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.inputs.templates import require_none_filled_in, write_templates

        folder = job.file("OUTPUT")
        assert folder is not None
        require_none_filled_in(Path(job.results["OUTPUT"]))
        write_templates(folder)
