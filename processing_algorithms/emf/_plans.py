"""The outputs that every plan has."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...engine.emf import outputs
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.job import Job

if TYPE_CHECKING:
    import pandas as pd

HELP = _(
    "The points also come as GPX and KML waypoints, and as a field sheet with all that clause 6 says to "
    "record. Fill in the sheet and give it to linesite:emfsurvey, with this plan."
)


def plan_outputs() -> list[p.Parameter]:
    return [
        p.sink("OUTPUT", outputs.PLAN),
        p.file_output("FIELD_SHEET", _("Field sheet"), "xlsx", "csv", by_default=True),
        p.file_output("GPX", _("GPX waypoints"), "gpx"),
        p.file_output("KML", _("KML waypoints"), "kml"),
    ]


def hand_over(job: Job, plan: pd.DataFrame) -> None:
    from ...engine.emf.plan.field_sheet import waypoints, write_field_sheet
    from ...engine.waypoints import write_gpx, write_kml

    job.write("OUTPUT", plan)
    if path := job.file("FIELD_SHEET"):
        write_field_sheet(path, plan)
    for name, write in (("GPX", write_gpx), ("KML", write_kml)):
        if path := job.file(name):
            write(path, waypoints(plan))
