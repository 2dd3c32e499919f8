"""What planning a route and mending one share: the limits on the line, and the land."""

from __future__ import annotations

from typing import Any

from ...engine.messages import _
from ...engine.radio.routing.land.inputs import OPEN_LAND, WEIGHT_COLUMNS, LandInputs
from ...engine.radio.routing.limits import DEFAULT_LIMITS, RerouteLimits
from ..bridge import parameters as p
from ..bridge.inputs import Inputs

# By parameter: its field of RerouteLimits, its label, its range and its help.
_LIMITS = {
    "MARGIN": (
        "margin_m",
        _("Margin beyond the required distance (m)"),
        (0, 5000),
        _(
            "Added to every protection distance, for survey error. No-go areas are kept clear by it too, up "
            "to 20 m."
        ),
    ),
    "MAX_DEFLECTION": (
        "max_deflection_deg",
        _("Largest deflection (°)"),
        (1, 120),
        _("The sharpest turn that the line's angle towers are designed for."),
    ),
    "MIN_LEG": (
        "min_leg_m",
        _("Shortest leg (m)"),
        (0, 20_000),
        _("The least distance between two angle points."),
    ),
    "ANGLE_COST": (
        "angle_cost_m",
        _("Cost of an angle tower (m of line)"),
        (0, 100_000),
        _(
            "The length of line over open land that costs as much as one more angle tower. More gives fewer "
            "turns."
        ),
    ),
}
_ADVANCED_LIMITS = {
    "REACH": (
        "reach_m",
        _("Farthest that a detour starts from its conflict (m)"),
        (500, 1e5),
        _("Measured along the route. Beyond it, a detour leaves the route as it is."),
    ),
}
_HEIGHTS = {
    "LOWEST_TOWER": (
        "lowest_tower_m",
        _("Lowest that a tower can be made (m)"),
        (10, 150),
        _(
            "The full height to which towers may be lowered, to cure a direction-finding error without a "
            "detour."
        ),
    ),
    "RAISED_TOWER": (
        "raised_tower_m",
        _("Height just above the 50 m step (m)"),
        (50.1, 150),
        _(
            "Appendix B gives a quarter of the error above 50 m. This is the full height tried for that "
            "option."
        ),
    ),
}
_LAND_NUMBERS = {
    "CROSSING_COST": (
        "crossing_cost_m",
        _("Cost of a crossing (m of line)"),
        (0, 1e7),
        _("For a line to be crossed that has no cost of its own, nor one in the table of weights."),
    ),
    "CROSSING_ANGLE": (
        "crossing_angle_deg",
        _("Least crossing angle (°)"),
        (0, 89),
        _("For a line to be crossed that has no angle of its own, nor one in the table of weights."),
    ),
    "SLOPE_COST": (
        "slope_cost",
        _("Cost of slope"),
        (0, 1000),
        _(
            "What a 45° slope adds to the cost of a metre, where open land costs 1. A gentler one adds in "
            "proportion to its gradient. It needs ground levels."
        ),
    ),
    "MAX_SLOPE": (
        "max_slope_deg",
        _("Steepest ground for an angle tower (°)"),
        (0, 90),
        _(
            "No new angle point is put on steeper ground, though a leg may pass over it. It needs ground "
            "levels."
        ),
    ),
}


def _numbers(table: dict[str, Any], defaults: object) -> list[p.Parameter]:
    return [
        p.number(name, label, getattr(defaults, field), low, high, help=help)
        for name, (field, label, (low, high), help) in table.items()
    ]


def _values(job: Inputs, *tables: dict[str, Any]) -> dict[str, Any]:
    return job.numbers(**{field: name for table in tables for name, (field, *_rest) in table.items()})


def limit_parameters() -> list[p.Parameter]:
    no_go = _("Polygon layers of towns, reserves, airports and the like, which no new leg may enter.")
    by_calc = _(
        "Accept a station that is inside its table distance, if the formulas of clause 4 pass it (3.0.2)."
    )
    return [
        p.layers("NO_GO", _("No-go areas"), p.POLYGONS, help=no_go),
        *_numbers(_LIMITS, DEFAULT_LIMITS),
        *p.advanced(
            *_numbers(_ADVANCED_LIMITS, DEFAULT_LIMITS),
            p.flag("KEEP_BY_CALC", _("Leave alone what passes by calculation"), help=by_calc),
        ),
    ]


def height_parameters() -> list[p.Parameter]:
    return p.advanced(*_numbers(_HEIGHTS, DEFAULT_LIMITS))


def land_parameters(defaults: LandInputs = OPEN_LAND) -> list[p.Parameter]:
    cost = _(
        "A raster of the cost of a metre of line, where open land is 1. Where it has no data, or ends, the "
        "ground is closed."
    )
    land = _(
        "Polygon layers, or a raster of class numbers. A polygon's class is in a column such as “class”, or "
        "else it is the layer's name. Where classes overlap the dearest counts, and it multiplies the cost "
        "raster."
    )
    weights = _(
        "A table with a class and a cost in each row: for land, per metre with open land as 1, or “closed”; "
        "for a crossing, in metres of line, with its least angle. The blank workbooks include an example."
    )
    crossings = _(
        "Line layers of railways, roads, rivers and other power lines. Each feature takes its cost and "
        "least angle from its own columns, or from the table of weights by its class or its layer's name."
    )
    return [
        p.raster("COST", _("Cost of the land"), help=cost),
        p.layers("LAND", _("Kinds of land"), p.MAP_LAYERS, help=land),
        p.spreadsheet("WEIGHTS", _("Weights"), optional=True, help=weights),
        p.layers("CROSSINGS", _("Lines to be crossed"), p.LINES, help=crossings),
        *p.advanced(p.sheet_of("WEIGHTS", _("Weights")), *_numbers(_LAND_NUMBERS, defaults)),
    ]


def read_limits(job: Inputs) -> RerouteLimits:
    return RerouteLimits(
        keep_by_calc=job.flag("KEEP_BY_CALC"),
        local=job.flag("LOCAL"),
        **_values(job, _LIMITS, _ADVANCED_LIMITS, _HEIGHTS),
    )


def read_land(job: Inputs) -> LandInputs:
    return LandInputs(
        cost=job.raster_file("COST"),
        classes=job.layers("LAND"),
        weights=job.spreadsheet("WEIGHTS", WEIGHT_COLUMNS),
        crossings=job.layers("CROSSINGS"),
        dem=job.raster_file("DEM"),
        **_values(job, _LAND_NUMBERS),
    )
