"""What the radio algorithms share: their parameters, the settings that those make, and the final counts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...engine import verdicts
from ...engine.conductors.columns import CROSS_SECTION, CROSS_SECTION_COLUMNS
from ...engine.messages import _
from ...engine.radio import settings as limits
from ...engine.radio.inputs.columns import STATION_COLUMNS, TOWER_COLUMNS
from ...engine.radio.settings import DEFAULTS, RadioSettings
from ..bridge import parameters as p
from ..bridge.job import Job

if TYPE_CHECKING:
    import pandas as pd

    from ...engine.radio.check.route_check import RadioCheck

_LINE_NOISE, _BACKGROUND = limits.LINE_NOISE_RANGE_DB, limits.BACKGROUND_RANGE_DB

# Advanced parameter: its field of RadioSettings, its label and its range.
_FORMULA_INPUTS = {
    "E02": ("e02_db", _("E02, line noise at 1 MHz (dB; empty: E01 − 5)"), _LINE_NOISE),
    "E03_VHF1": ("e03_vhf1_db", _("E03, line noise in VHF(I) (dB; empty: Table 4.3.1)"), _LINE_NOISE),
    "E03_VHF3": ("e03_vhf3_db", _("E03, line noise in VHF(III) (dB; empty: Table 4.3.1)"), _LINE_NOISE),
    "E04": ("e04_db", _("E04, line noise at 0.1 MHz (dB; empty: E01 + 5)"), _LINE_NOISE),
    "SW_NOISE": ("shortwave_noise_db", _("N01, shortwave background noise (dB)"), _BACKGROUND),
    "AM_NOISE": ("am_noise_db", _("N02, AM background noise (dB)"), _BACKGROUND),
    "TV_SIGNAL_VHF1": ("tv_signal_vhf1_db", _("Sd, weakest TV signal in VHF(I) (dB)"), (0, 120)),
    "TV_SIGNAL_VHF3": ("tv_signal_vhf3_db", _("Sd, weakest TV signal in VHF(III) (dB)"), (0, 120)),
    "TV_RATIO": ("tv_ratio_db", _("Rd, TV protection ratio (dB)"), (0, 80)),
    "TV_SHARING": ("tv_sharing_db", _("A, least interference sharing (dB)"), (0, 30)),
    "TV_DECAY": ("tv_decay_db", _("Bs, decay for each doubling of distance (dB)"), (1, 20)),
    "LORAN_SIGNAL": ("loran_signal_db", _("SL, weakest Loran signal (dB; empty: by latitude)"), (0, 120)),
    "LORAN_RATIO": ("loran_ratio_db", _("RL, Loran protection ratio (dB)"), (0, 80)),
    "LORAN_CORRECTION": ("loran_correction_db", _("δL, Loran noise correction (dB)"), (0, 30)),
}


def route(optional: bool = False) -> p.Parameter:
    return p.features("ROUTE", _("Route"), p.LINES, optional=optional)


def stations() -> p.Parameter:
    return p.features("STATIONS", _("Stations"), p.POINTS, p.POLYGONS, p.TABLES)


def line_parameters(voltage: p.Parameter) -> list[p.Parameter]:
    """What is assumed of a line and its towers, and the inputs to clause 4."""
    return [
        voltage,
        p.number("TOWER_HEIGHT", _("Full height of assumed towers (m)"), None, *limits.TOWER_RANGE_M),
        p.number("SPAN", _("Span between assumed towers (m)"), None, *limits.SPAN_RANGE_M),
        p.number("E01", _("E01, line noise at 0.5 MHz (dB)"), DEFAULTS.e01_db, *_LINE_NOISE),
        p.number(
            "CONDUCTOR_HEIGHT", _("Mean conductor height (m; empty: 27)"), None, *limits.CONDUCTOR_RANGE_M
        ),
        *p.advanced(
            p.spreadsheet(
                "CROSS_SECTION", _("Cross-section, to compute E01 and the height from"), optional=True
            ),
            p.sheet_of("CROSS_SECTION", CROSS_SECTION),
            p.flag("APPENDIX_A", _("Take shortwave background noise from Appendix A")),
            *(
                p.number(name, label, getattr(DEFAULTS, field), *range_)
                for name, (field, label, range_) in _FORMULA_INPUTS.items()
            ),
            p.crs("ROUTE_CRS", _("CRS of a route that has none, such as a DXF")),
            p.crs("STATIONS_CRS", _("CRS of stations that have none")),
            p.column_overrides("ROUTE", _("Route")),
            p.column_overrides("STATIONS", _("Stations")),
        ),
    ]


def check_parameters() -> list[p.Parameter]:
    """All the inputs of a radio check."""
    return [
        route(),
        stations(),
        p.features("TOWERS", _("Towers"), p.POINTS, p.TABLES, optional=True),
        *line_parameters(
            p.number("VOLTAGE", _("Voltage of lines that give none (± kV)"), None, *limits.VOLTAGE_RANGE_KV)
        ),
        p.number("SEARCH_DISTANCE", _("Report stations within (m)"), DEFAULTS.search_distance_m, 0, 1e6),
        *p.advanced(
            p.crs("TOWERS_CRS", _("CRS of towers that have none")),
            p.column_overrides("TOWERS", _("Towers")),
            p.number("HEAD_HEIGHT", _("Tower head, to add to cross-arm heights (m)"), None, 0, 100),
            p.raster("DEM", _("Ground levels, for masking angles (m)")),
        ),
    ]


def check_layers(job: Job) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame | None]:
    return (
        job.features("ROUTE"),
        job.features("STATIONS", STATION_COLUMNS),
        job.features("TOWERS", TOWER_COLUMNS),
    )


def read_settings(job: Job) -> RadioSettings:
    numbers = job.numbers(
        voltage_kv="VOLTAGE",
        search_distance_m="SEARCH_DISTANCE",
        tower_height_m="TOWER_HEIGHT",
        span_m="SPAN",
        head_height_m="HEAD_HEIGHT",
        e01_db="E01",
        conductor_height_m="CONDUCTOR_HEIGHT",
        **{field: name for name, (field, _label, _range) in _FORMULA_INPUTS.items()},
    )
    settings = RadioSettings(appendix_a=job.flag("APPENDIX_A"), dem=job.raster_file("DEM"), **numbers)
    cross_section = job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS)
    if cross_section is None:
        return settings
    from ...engine.radio.inputs.cross_section import with_cross_section

    return with_cross_section(settings, cross_section, job.log)


def strict() -> p.Parameter:
    return p.flag("STRICT", _("Fail the run if any row is fail or unchecked"))


def count_outputs() -> list[p.Parameter]:
    counted = (verdicts.PASS, verdicts.PASS_BY_CALC, verdicts.FAIL, verdicts.UNCHECKED)
    return [
        *(p.number_output(f"{verdict.upper()}_COUNT", verdicts.LABELS[verdict]) for verdict in counted),
        p.number_output("LENGTH", _("Length of the route (m)")),
        p.number_output("STATION_COUNT", _("Stations examined")),
    ]


def conclude(job: Job, check: RadioCheck) -> None:
    """Hand over the counts, and apply STRICT."""
    job.results.update({f"{verdict.upper()}_COUNT": count for verdict, count in check.counts.items()})
    job.results.update(LENGTH=check.length_m, STATION_COUNT=len(check.scene.stations))
    if job.flag("STRICT") and not check.is_clear:
        job.fail_after_writing(
            _(
                "STRICT: {fail} rows fail and {unchecked} are unchecked. The outputs were written.",
                fail=check.counts[verdicts.FAIL],
                unchecked=check.counts[verdicts.UNCHECKED],
            )
        )
