"""What the radio algorithms share: their parameters, the settings that those make, and the final counts."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine import verdicts
from ...engine.conductors.columns import CROSS_SECTION, CROSS_SECTION_COLUMNS
from ...engine.messages import _
from ...engine.radio import settings as limits
from ...engine.radio.inputs.columns import STATION_COLUMNS, TOWER_COLUMNS
from ...engine.radio.settings import DEFAULTS, RadioSettings
from ..bridge import parameters as p
from ..bridge.inputs import Inputs
from ..bridge.job import Job
from ._formula_inputs import FORMULA_INPUTS

if TYPE_CHECKING:
    import pandas as pd

    from ...engine.radio.check.route_check import RadioCheck

_NUMBERS = {
    "voltage_kv": "VOLTAGE",
    "search_distance_m": "SEARCH_DISTANCE",
    "tower_height_m": "TOWER_HEIGHT",
    "span_m": "SPAN",
    "head_height_m": "HEAD_HEIGHT",
    "e01_db": "E01",
    "conductor_height_m": "CONDUCTOR_HEIGHT",
    **{field: name for name, (field, *_rest) in FORMULA_INPUTS.items()},
}
_FLAGS = {"appendix_a": "APPENDIX_A", "respot": "RESPOT"}


def route(optional: bool = False) -> p.Parameter:
    return p.features(
        "ROUTE",
        _("Route"),
        p.LINES,
        optional=optional,
        help=_(
            "The centre lines, as a layer or a KML, GPX or DXF file, with their names and voltages. "
            "Features that share a name are one line."
        ),
    )


def stations(optional: bool = False) -> p.Parameter:
    return p.features(
        "STATIONS",
        _("Stations"),
        p.POINTS,
        p.POLYGONS,
        p.TABLES,
        optional=optional,
        help=_(
            "Points, outlines of antenna fields, or a spreadsheet with coordinates. Each needs a "
            "type, and may give its grade, frequency, antenna radius and own protection distance."
        ),
    )


def line_parameters(voltage: p.Parameter) -> list[p.Parameter]:
    """What is assumed of a line and its towers, and the inputs to clause 4."""
    return [
        voltage,
        p.number(
            "TOWER_HEIGHT",
            _("Full height of assumed towers (m)"),
            None,
            *limits.TOWER_RANGE_M,
            help=_(
                "From the ground to the top, not to the cross-arm. With the span, it gives towers to a "
                "line that has none yet, as direction finders need."
            ),
        ),
        p.number(
            "SPAN",
            _("Span between assumed towers (m)"),
            None,
            *limits.SPAN_RANGE_M,
            help=_(
                "Assumed towers stand at the angle points, and evenly between them, at most this far apart."
            ),
        ),
        p.number(
            "E01",
            _("E01, line noise at 0.5 MHz (dB)"),
            DEFAULTS.e01_db,
            *limits.LINE_NOISE_RANGE_DB,
            help=_(
                "The fair-weather mean, 20 m outside the positive pole. 55 dB is the standard's own "
                "figure. A route's e01_db column overrides it."
            ),
        ),
        p.number(
            "CONDUCTOR_HEIGHT",
            _("Mean conductor height (m; empty: 27)"),
            None,
            *limits.CONDUCTOR_RANGE_M,
            help=_(
                "Above ground, for AM stations (4.2.1). The higher the conductors, the more distance they"
                " need."
            ),
        ),
        *p.advanced(
            p.spreadsheet(
                "CROSS_SECTION",
                _("Cross-section, to compute E01 and the height from"),
                optional=True,
                help=_(
                    "A table of the tower head's conductors. E01 then follows from DL/T 691, in place of the "
                    "value above."
                ),
            ),
            p.sheet_of("CROSS_SECTION", CROSS_SECTION),
            p.flag(
                "APPENDIX_A",
                _("Take shortwave background noise from Appendix A"),
                help=_(
                    "The quietest season and hour at each station's place, for stations that give no noise of"
                    " their own."
                ),
            ),
            *(
                p.number(name, label, getattr(DEFAULTS, field), *range_, help=help)
                for name, (field, label, range_, help) in FORMULA_INPUTS.items()
            ),
            p.crs("ROUTE_CRS", _("CRS of a route that has none, such as a DXF")),
            p.crs("STATIONS_CRS", _("CRS of stations that have none")),
            p.column_overrides("ROUTE", _("Route")),
            p.column_overrides("STATIONS", _("Stations")),
        ),
    ]


def check_parameters(with_stations: p.Parameter | None = None) -> list[p.Parameter]:
    """All the inputs of a radio check. `with_stations` replaces the usual parameter for those."""
    return [
        route(),
        with_stations or stations(),
        p.features(
            "TOWERS",
            _("Towers"),
            p.POINTS,
            p.TABLES,
            optional=True,
            help=_(
                "A layer or a tower schedule with full heights, for direction finders and masking angles."
                " Include neighbouring lines, AC too, each under its own line name."
            ),
        ),
        *line_parameters(
            p.number(
                "VOLTAGE",
                _("Voltage of lines that give none (± kV)"),
                None,
                *limits.VOLTAGE_RANGE_KV,
                help=_(
                    "Used only for a line whose own voltage is empty. The standard covers ±400 to ±800 kV."
                ),
            )
        ),
        p.number(
            "SEARCH_DISTANCE",
            _("Report stations within (m)"),
            DEFAULTS.search_distance_m,
            0,
            1e6,
            help=_(
                "Stations that pass are listed out to this distance. A conflict is listed however far "
                "away it is."
            ),
        ),
        *p.advanced(
            p.crs("TOWERS_CRS", _("CRS of towers that have none")),
            p.column_overrides("TOWERS", _("Towers")),
            p.number(
                "HEAD_HEIGHT",
                _("Tower head, to add to cross-arm heights (m)"),
                None,
                0,
                100,
                help=_(
                    "From the lowest cross-arm to the top. Needed where a schedule gives only the cross-arm "
                    "height (呼高)."
                ),
            ),
            p.raster(
                "DEM",
                _("Ground levels (m)"),
                help=_("A terrain raster. Masking angles take from it any ground level that is not listed."),
            ),
            p.flag(
                "RESPOT",
                _("The route was moved after its towers were spotted"),
                help=_(
                    "Towers that the route no longer runs through give way to assumed ones on the changed "
                    "legs. Otherwise they count where they stand."
                ),
            ),
        ),
    ]


def check_layers(job: Job) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame | None]:
    return (
        job.features("ROUTE"),
        job.features("STATIONS", STATION_COLUMNS),
        job.features("TOWERS", TOWER_COLUMNS),
    )


def read_settings(job: Inputs) -> RadioSettings:
    flags: dict[str, Any] = {field: job.flag(name) for field, name in _FLAGS.items()}
    settings = RadioSettings(dem=job.raster_file("DEM"), **flags, **job.numbers(**_NUMBERS))
    cross_section = job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS)
    if cross_section is None:
        return settings
    from ...engine.radio.inputs.cross_section import with_cross_section

    return with_cross_section(settings, cross_section, job.log)


def strict() -> p.Parameter:
    return p.strict(_("Fail the run if any row is fail or unchecked"))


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
