"""Parameters that several of the field algorithms share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...engine.emf.standard.limits import Limits
from ...engine.messages import Message, _
from ..bridge import parameters
from ..bridge.job import Job

if TYPE_CHECKING:
    from ...engine.emf.spans import Span


def limit_parameters() -> list[parameters.Parameter]:
    return parameters.advanced(
        parameters.number(
            "E_LIMIT",
            _("Electric field limit for the public (kV/m)"),
            Limits.e_public_kv_m,
            0.001,
            help=_("GB 8702-2014 gives 4 kV/m at 50 Hz. It holds wherever the higher limit does not."),
        ),
        parameters.number(
            "E_LIMIT_FARMLAND",
            _("Electric field limit on farmland and roads under a line (kV/m)"),
            Limits.e_farmland_kv_m,
            0.001,
            help=_(
                "GB 8702-2014 gives 10 kV/m on farmland, pasture, fishponds and roads under an overhead"
                " line, and requires warning signs there."
            ),
        ),
        parameters.number(
            "B_LIMIT",
            _("Magnetic flux density limit (µT)"),
            Limits.b_ut,
            0.001,
            help=_("GB 8702-2014 gives 100 µT at 50 Hz, for every land use."),
        ),
    )


def limits_of(job: Job) -> Limits:
    return Limits(**job.numbers(e_public_kv_m="E_LIMIT", e_farmland_kv_m="E_LIMIT_FARMLAND", b_ut="B_LIMIT"))


def span_parameters(optional: bool = True) -> list[parameters.Parameter]:
    return [
        parameters.features(
            "SPANS",
            _("Spans, or a route"),
            parameters.LINES,
            optional=optional,
            help=_(
                "A line from tower to tower for each span, named in a column; or a whole route, with "
                "its towers. Left and right are as seen along the line as it is drawn."
            ),
        ),
        parameters.features(
            "TOWERS",
            _("Towers that divide the route into spans"),
            parameters.POINTS,
            parameters.TABLES,
            optional=True,
            help=_(
                "Needed only if the lines are whole routes. Each span is named after its two towers, as"
                " in N12-N13."
            ),
        ),
        *parameters.advanced(
            parameters.crs("TOWERS_CRS", _("CRS of towers that have none")),
            parameters.column_overrides("SPANS", _("Spans")),
            parameters.column_overrides("TOWERS", _("Towers")),
        ),
    ]


def edge_offset_parameter() -> parameters.Parameter:
    return parameters.number(
        "EDGE_OFFSET",
        _("Centre to outer phase (m)"),
        low=0,
        high=100,
        help=_(
            "The horizontal distance from the centre line to the outermost conductor. A line's own "
            "column of it counts first."
        ),
    )


def land_use_parameters() -> list[parameters.Parameter]:
    return [
        parameters.features(
            "LAND_USE",
            _("Land use"),
            parameters.POLYGONS,
            optional=True,
            help=_(
                "Polygons with a column that names the land use, such as 地类名称 or landuse. Farmland and "
                "roads under a line then get the higher limit of E."
            ),
        ),
        *parameters.advanced(parameters.column_overrides("LAND_USE", _("Land use"))),
    ]


def sag_parameter(help: Message) -> parameters.Parameter:
    return parameters.number("SAG", _("Sag at mid-span (m)"), low=0, high=400, help=help)


def spans_of(job: Job) -> list[Span]:
    return spans_and_crs(job)[0]


def spans_and_crs(job: Job) -> tuple[list[Span], Any]:
    """`SPANS`, if given. `EDGE_OFFSET` and `SAG`, where declared, stand in for empty cells."""
    from ...engine.emf.spans import SPAN_TOWER_COLUMNS, read_spans

    lines = job.features("SPANS")
    if lines is None:
        return [], None
    defaults = job.numbers(edge_offset_m="EDGE_OFFSET", sag_m="SAG")
    return read_spans(lines, job.features("TOWERS", SPAN_TOWER_COLUMNS), job.log, **defaults), lines.crs
