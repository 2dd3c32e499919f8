"""The parameters that the predictions share."""

from __future__ import annotations

from ...engine.conductors.columns import CROSS_SECTION
from ...engine.conductors.settings import Transect
from ...engine.emf.prediction.settings import FieldSettings
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.job import Job

TABLE_HELP = _(
    "The cross-section has a row for each bundle or earth wire: phase (A, B, C, +, - or G), x_m, height_m, "
    "voltage_kv (line to line for AC, pole to earth for DC), current_a, bundle_n, diameter_mm and "
    "spacing_mm, and optionally circuit and angle_deg."
)
MAGNETIC_HELP = _(
    "A negative height is a buried cable, which adds to B and not to E. An earth wire with a "
    "resistance_ohm_km carries the current that the phases induce in it."
)


def table_parameters() -> list[p.Parameter]:
    help = _("A table of the conductors where they hang lowest, with a row for each bundle or earth wire.")
    return [
        p.spreadsheet("CROSS_SECTION", CROSS_SECTION, help=help),
        *p.advanced(p.sheet(_("Sheet of the workbook")), p.column_overrides("CROSS_SECTION", CROSS_SECTION)),
    ]


def probe_parameter() -> p.Parameter:
    help = _("The height above the ground at which the fields are wanted. DL/T 988 measures at 1.5 m.")
    return p.number("PROBE_HEIGHT", _("Probe height (m)"), FieldSettings.probe_height_m, 0, 400, help=help)


def noise_limit_parameter() -> p.Parameter:
    help = _(
        "For the 80 % value of an AC line at 0.5 MHz and 20 m. If empty, that of GB 15707-1995: 46 for "
        "110 kV, 53 for 220 to 330 kV, 55 for 500 kV, and none for other voltages."
    )
    return p.number("NOISE_LIMIT", _("Radio noise limit (dB(μV/m))"), None, 0, 100, help=help)


def transect_parameters() -> list[p.Parameter]:
    end = _("An end of the profile, measured from the centre line and negative to its left.")
    step = _("The distance between the points of the profile. Peaks are found whatever it is.")
    return [
        p.number("FROM", _("From offset (m); if empty, 50 m left of the line"), None, -1e5, 1e5, help=end),
        p.number("TO", _("To offset (m); if empty, 50 m right of the line"), None, -1e5, 1e5, help=end),
        p.number("STEP", _("Step across the line (m)"), Transect.step_m, low=0, help=step),
    ]


def transect_of(job: Job) -> Transect:
    return Transect(**job.numbers(from_m="FROM", to_m="TO", step_m="STEP"))
