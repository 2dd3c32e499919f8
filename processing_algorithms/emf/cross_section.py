"""The parameters that the two predictions share."""

from __future__ import annotations

from ...engine.conductors.columns import CROSS_SECTION
from ...engine.conductors.settings import Transect
from ...engine.messages import _
from ..bridge import parameters
from ..bridge.job import Job

TABLE_HELP = _(
    "The cross-section has a row for each bundle or earth wire: phase (A, B, C, +, - or G), x_m, height_m, "
    "voltage_kv (line to line for AC, pole to earth for DC), current_a, bundle_n, diameter_mm and "
    "spacing_mm, and optionally circuit and angle_deg."
)


def table_parameters() -> list[parameters.Parameter]:
    return [
        parameters.spreadsheet("CROSS_SECTION", CROSS_SECTION),
        *parameters.advanced(
            parameters.text("SHEET", _("Sheet of the workbook")),
            parameters.column_overrides("CROSS_SECTION", CROSS_SECTION),
        ),
    ]


def transect_parameters() -> list[parameters.Parameter]:
    return [
        parameters.number("FROM", _("From offset (m); if empty, 50 m left of the line"), None, -1e5, 1e5),
        parameters.number("TO", _("To offset (m); if empty, 50 m right of the line"), None, -1e5, 1e5),
        parameters.number("STEP", _("Step across the line (m)"), Transect.step_m, low=0),
    ]


def transect_of(job: Job) -> Transect:
    return Transect(**job.numbers(from_m="FROM", to_m="TO", step_m="STEP"))
