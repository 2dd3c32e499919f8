"""The parameters and outputs that the grounding algorithms have in common."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...engine.grounding.settings import Currents, VoltageLimits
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
    label = _("Sites")
    return [
        p.features(
            "GRID",
            label,
            p.SHAPES,
            help=_(
                "One feature a site: its outline, its conductors or radials as lines, or a point with"
                " a column “Diagonal D (m)”."
            ),
        ),
        *p.advanced(p.column_overrides("GRID", _("Sites"))),
    ]


def azimuth() -> Any:
    return p.number(
        "AZIMUTH",
        _("True bearing of the line (°)"),
        low=-360,
        high=360,
        help=_("Clockwise from true north. If empty, it is chosen to suit the site."),
    )


def obstacles() -> Any:
    return p.layers(
        "OBSTACLES",
        _("Obstacles: rivers, lakes, buildings, junctions"),
        help=_("Layers of places where no electrode may stand and no lead should cross."),
    )


def obstacle_clearance(default_m: float) -> Any:
    return p.number(
        "OBSTACLE_CLEARANCE",
        _("Least distance of an electrode from an obstacle (m)"),
        default_m,
        0,
        1000,
        help=_("An electrode nearer than this counts as standing in the obstacle."),
    )


def handouts() -> list[Any]:
    return [
        p.file_output("GPX", _("Waypoints (GPX)"), "gpx", help=_("The positions, for a handheld GPS.")),
        p.file_output(
            "KML", _("Waypoints (KML)"), "kml", help=_("The positions, for Ovital or Google Earth.")
        ),
        p.file_output(
            "FIELD_SHEET",
            _("Field sheet"),
            "xlsx",
            "csv",
            help=_("A sheet for the crew, which the evaluation reads back once it is filled in."),
        ),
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
        p.spreadsheet(
            "READINGS",
            _("Readings"),
            help=_(
                "The crew's record, as XLSX, XLS or CSV. Titles, notes and further sheets may stay as"
                " they are."
            ),
        ),
        *own,
        *p.advanced(
            p.crs("CRS", _("CRS of the positions in the readings")),
            p.sheet(_("Worksheet to read")),
            p.column_overrides("READINGS", _("Readings")),
            p.strict(_("Fail the run if any row is fail or unchecked")),
        ),
        p.sink("OUTPUT", output),
        *([p.sink("SUMMARY", summary)] if summary else []),
        p.file_output("PLOT", _("Plot"), "png", "pdf", "svg", by_default=True),
    ]


def test_current() -> Any:
    return p.number(
        "TEST_CURRENT",
        _("Test current (A)"),
        help=_("The current that the instrument injected, for rows that do not give it."),
    )


def currents() -> list[Any]:
    return [
        test_current(),
        p.number(
            "FAULT_CURRENT",
            _("Fault current (A)"),
            help=_(
                "The single-phase earth fault current that readings are scaled to, in amperes and not"
                " kA, for rows that do not give it."
            ),
        ),
    ]


def read_currents(job: Job, scaled_to: str = "FAULT_CURRENT") -> Currents:
    return Currents(job.number("TEST_CURRENT"), job.number(scaled_to))


def voltage_limits() -> list[Any]:
    systems = [_("Effectively earthed"), _("6 to 66 kV, not effectively earthed")]
    return [
        p.number(
            "STEP_LIMIT",
            _("Limit of the step voltage (V)"),
            help=_("From the design, by GB/T 50065. If empty, the record's limit or else the aid is used."),
        ),
        p.number(
            "TOUCH_LIMIT",
            _("Limit of the touch voltage (V)"),
            help=_("From the design, by GB/T 50065. If empty, the record's limit or else the aid is used."),
        ),
        p.choice(
            "SYSTEM",
            _("Aid: earthing of the system"),
            systems,
            help=_(
                "Chooses the aid's formulas: (174 + k ρs Cs) / √t for an effectively earthed system, "
                "and 50 + k ρs Cs for the other kind."
            ),
        ),
        p.number(
            "SURFACE_RHO",
            _("Aid: surface resistivity ρs (Ω·m)"),
            low=0,
            help=_("The resistivity of what people stand on. If empty, the aid is not used."),
        ),
        p.number(
            "SURFACE_FACTOR",
            _("Aid: surface layer factor Cs"),
            VoltageLimits.surface_factor,
            0,
            2,
            help=_("1 for bare soil; under 1 for a thin layer of gravel or asphalt."),
        ),
        p.number(
            "DURATION",
            _("Aid: duration of the fault (s)"),
            help=_(
                "How long the fault lasts until it is cleared. Only an effectively earthed system needs it."
            ),
        ),
    ]


def read_voltage_limits(job: Job) -> VoltageLimits:
    numbers = job.numbers(
        step_v="STEP_LIMIT",
        touch_v="TOUCH_LIMIT",
        surface_ohm_m="SURFACE_RHO",
        surface_factor="SURFACE_FACTOR",
        duration_s="DURATION",
    )
    return VoltageLimits(effectively_earthed=not job.choice("SYSTEM"), **numbers)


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
