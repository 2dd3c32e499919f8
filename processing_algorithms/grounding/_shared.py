"""The parameters and outputs that the grounding algorithms have in common."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...engine.grounding.settings import Currents
from ...engine.messages import _
from ...engine.outputs import Output
from ...engine.tables.columns import Column
from ...engine.tables.position_columns import POSITION_COLUMNS
from ...engine.verdicts import FAIL, UNCHECKED
from ..bridge import parameters as p
from ..bridge.job import Job

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from ...engine.waypoints import Waypoint


def sites() -> list[Any]:
    label = _("Sites: footprints, conductors, or points with diagonal_m")
    return [p.features("GRID", label, p.SHAPES), *p.advanced(p.column_overrides("GRID", _("Sites")))]


def azimuth() -> Any:
    return p.number("AZIMUTH", _("True bearing of the line (°); empty to choose it"), low=-360, high=360)


def obstacles() -> Any:
    return p.layers("OBSTACLES", _("Obstacles: rivers, lakes, buildings, junctions"))


def obstacle_clearance(default_m: float) -> Any:
    return p.number(
        "OBSTACLE_CLEARANCE", _("Least distance of an electrode from an obstacle (m)"), default_m, 0, 1000
    )


def handouts() -> list[Any]:
    return [
        p.file_output("GPX", _("Waypoints (GPX)"), "gpx"),
        p.file_output("KML", _("Waypoints (KML)"), "kml"),
        p.file_output("FIELD_SHEET", _("Field sheet"), "xlsx", "csv"),
    ]


def write_handouts(
    job: Job, waypoints: Callable[[], list[Waypoint]], write_sheet: Callable[[Path], None]
) -> None:
    from ...engine.waypoints import write_gpx, write_kml

    for name, write in (("GPX", write_gpx), ("KML", write_kml)):
        if path := job.file(name):
            write(path, waypoints())
    if path := job.file("FIELD_SHEET"):
        write_sheet(path)


def evaluation(own: Sequence[Any], output: Output, summary: Output | None = None) -> list[Any]:
    """An evaluation's own parameters, between those that all have."""
    return [
        p.spreadsheet("READINGS", _("Readings")),
        *own,
        *p.advanced(
            p.crs("CRS", _("CRS of the positions in the readings")),
            p.text("SHEET", _("Worksheet to read")),
            p.column_overrides("READINGS", _("Readings")),
            p.flag("STRICT", _("Fail the run if any row is fail or unchecked")),
        ),
        p.sink("OUTPUT", output),
        *([p.sink("SUMMARY", summary)] if summary else []),
        p.file_output("PLOT", _("Plot"), "png", "pdf", "svg", by_default=True),
    ]


def test_current() -> Any:
    return p.number("TEST_CURRENT", _("Test current (A)"))


def currents() -> list[Any]:
    return [test_current(), p.number("FAULT_CURRENT", _("Fault current (A)"))]


def read_currents(job: Job, scaled_to: str = "FAULT_CURRENT") -> Currents:
    return Currents(job.number("TEST_CURRENT"), job.number(scaled_to))


def readings(job: Job, columns: Sequence[Column]) -> pd.DataFrame:
    return job.spreadsheet("READINGS", (*columns, *POSITION_COLUMNS))


def write_evaluation(
    job: Job, plot: Callable[..., Figure], output: pd.DataFrame, summary: pd.DataFrame | None = None
) -> None:
    from ...engine.plots import save

    job.write("OUTPUT", output)
    if summary is not None:
        job.write("SUMMARY", summary)
    if path := job.file("PLOT"):
        save(plot(output), path)
    judged = [table for table in (output, summary) if table is not None]
    if job.flag("STRICT") and any(table["verdict"].isin([FAIL, UNCHECKED]).any() for table in judged):
        job.fail_after_writing(_("STRICT: some results fail or are unchecked. The outputs were written."))


def write_figures(job: Job, summary: pd.DataFrame, **columns: str) -> None:
    """Numeric outputs from the summary's columns. They stay empty unless there is exactly one site."""
    if len(summary) > 1:
        job.log.info(_("There are several sites, so their figures are in SUMMARY alone."))
    for name, column in columns.items():
        values = summary[column].dropna().tolist()
        job.results[name] = values[0] if values and len(summary) == 1 else None
