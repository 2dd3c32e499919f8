"""`linesite:radiositing`"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterExtent

from ...engine.messages import _
from ...engine.radio.inputs.kinds import KINDS, parse_band, parse_type
from ...engine.radio.settings import PROTECTION_RANGE_M
from ...engine.radio.siting import outputs
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..bridge.reading import crs_text
from . import _inputs

if TYPE_CHECKING:
    import geopandas as gpd

_TYPES, _BANDS = list(KINDS), [None, "vhf1", "vhf3"]


class RadioSiting(Algorithm):
    key = "radiositing"
    title = _("Find sites for a radio station")
    help = (
        _(
            "Draws the ground on which a station of a given type would pass the radio check against the "
            "lines as they are (DL/T 5536, 5.2.1). The outlines err on the safe side. For a direction "
            "finder, it also maps the towers' summed error, with its 1° contour."
        ),
        _(
            "Given stations, it finds for each that fails the nearest place at which it passes, outside "
            "the no-go areas: an option to weigh against a detour."
        ),
    )
    example = "ROUTE=route.gpkg TOWERS=towers.xlsx TYPE=sw_df OUTPUT=sites.gpkg ERROR_MAP=error.tif"

    def declare(self) -> list[Any]:
        route, stations, *others = _inputs.check_parameters(_inputs.stations(optional=True))
        extent = QgsProcessingParameterExtent("EXTENT", str(_("Extent")), optional=True)
        return [
            route,
            p.choice(
                "TYPE",
                _("Station type"),
                [kind.label for kind in KINDS.values()],
                help=_("Of the station to be sited. A script may also give its name, such as sw_df."),
            ),
            p.number(
                "GRADE",
                _("Grade"),
                None,
                1,
                3,
                help=_("1, 2 or 3, for shortwave and AM stations. If empty, grade 1, the strictest."),
            ),
            p.choice(
                "BAND",
                _("Band"),
                (_("Not known"), _("VHF(I)"), _("VHF(III)")),
                help=_("For a TV relay. If it is not known, VHF(I), the stricter."),
            ),
            p.number(
                "FREQUENCY",
                _("Frequency (MHz)"),
                None,
                0.01,
                100_000,
                help=_("For a radar or an AM receiving station."),
            ),
            p.number(
                "ANTENNA_RADIUS",
                _("Antenna radius (m)"),
                None,
                0,
                20_000,
                help=_("The ground that is drawn is for the centre of an antenna field of this size."),
            ),
            p.helped(extent, _("Where to look for sites. If empty, 20 km around the route.")),
            p.helped(
                stations,
                _("Optional. Each of these that fails gets its nearest passing place, whatever its type."),
            ),
            p.layers(
                "NO_GO",
                _("No-go areas"),
                p.POLYGONS,
                help=_("No station is sited in these, or moved into them."),
            ),
            *(other for other in others if other.name() != "SEARCH_DISTANCE"),
            *p.advanced(
                p.number(
                    "PROTECTION",
                    _("Station's own protection distance (m)"),
                    None,
                    *PROTECTION_RANGE_M,
                    help=_("From another standard, or asked by the owner. The larger distance counts."),
                ),
                p.number(
                    "PIXEL",
                    _("Pixel of the error map (m)"),
                    None,
                    1,
                    100_000,
                    help=_("If empty, about a thousandth of the extent's longer side."),
                ),
            ),
            p.sink("OUTPUT", outputs.SITES),
            p.raster_output(
                "ERROR_MAP",
                _("Direction-finding error (°)"),
                help=_("A GeoTIFF of the towers' summed error, for a direction finder only."),
            ),
            p.sink("ERROR_CONTOUR", outputs.ERROR_CONTOUR),
            p.sink("MOVES", outputs.MOVES),
        ]

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        return super().checkParameterValues(_with_choices(parameters), context)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        return super().processAlgorithm(_with_choices(parameters), context, feedback)

    def run_job(self, job: Job) -> None:
        from ...engine.radio.siting.sites import NewStation, find_sites

        route, stations, towers = _inputs.check_layers(job)
        particulars = job.numbers(
            grade="GRADE", freq_mhz="FREQUENCY", antenna_radius_m="ANTENNA_RADIUS", protection_m="PROTECTION"
        )
        station = NewStation(_TYPES[job.choice("TYPE")], band=_BANDS[job.choice("BAND")], **particulars)
        settings = _inputs.read_settings(job)
        siting = find_sites(
            route, station, _extent(job, route.crs), towers, job.layers("NO_GO"), settings, job.log
        )
        job.write("OUTPUT", siting.sites)
        if siting.has_error_map and (job.is_given("ERROR_MAP") or job.is_given("ERROR_CONTOUR")):
            errors = siting.error_map(job.number("PIXEL"))
            if file := job.raster("ERROR_MAP", outputs.ERROR_MAP):
                errors.write(file)
            job.write("ERROR_CONTOUR", errors.contour(route.crs))
        if stations is not None and job.is_given("MOVES"):
            job.write("MOVES", siting.moves(stations))


def _with_choices(parameters: dict[str, Any]) -> dict[str, Any]:
    """A type or band may be named as in a station list, in place of its number among the choices."""
    readers: dict[str, Callable[[str], int]] = {
        "TYPE": lambda name: _TYPES.index("-".join(parse_type(name).kinds) * parse_type(name).complete),
        "BAND": lambda name: _BANDS.index(parse_band(name)),
    }
    chosen = dict(parameters)
    for parameter, read in readers.items():
        if isinstance(value := parameters.get(parameter), str) and value and not value.isdecimal():
            try:
                chosen[parameter] = read(value)
            except ValueError:
                chosen[parameter] = -1  # QGIS would take a name that it does not know for the first choice.
    return chosen


def _extent(job: Job, route_crs: Any) -> gpd.GeoDataFrame | None:
    """One that names no CRS is in the project's, or else in the route's."""
    import geopandas as gpd
    from shapely.geometry import box

    def read() -> tuple[list[float], str | None]:
        arguments = job.parameters, "EXTENT", job.context
        extent = job.algorithm.parameterAsExtent(*arguments)
        corners = [extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()]
        return corners, crs_text(job.algorithm.parameterAsExtentCrs(*arguments))

    if not job.is_given("EXTENT"):
        return None
    (west, south, east, north), crs = job.in_qgis(read)
    job.provenance.parameters["EXTENT"] = f"{west},{east},{south},{north}" + (f" [{crs}]" if crs else "")
    return gpd.GeoDataFrame(geometry=[box(west, south, east, north)], crs=crs or route_crs)
