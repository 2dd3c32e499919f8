"""`linesite:emfheatmap`"""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsProcessingParameterField

from ...engine.emf import outputs
from ...engine.emf.settings import MapSettings
from ...engine.emf.standard.limits import E_FIELD
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..heat_style import HEAT_MAP, heat_style
from . import common


class DrawHeatMap(Algorithm):
    key = "emfheatmap"
    title = _("Draw a heat map of a measured field")
    help = (
        _(
            "Interpolates measured values into a GeoTIFF in a metric CRS, with contours and the areas of "
            "high field. The pixels hold the field itself, not the density of points."
        ),
        _(
            "Transects are interpolated across the line and then along it; scattered points on triangles. No "
            "pixel goes beyond the range of the readings. Where nothing was measured there is no data, and a "
            "lone transect gives a narrow strip. Invalid and reference-only points are left out."
        ),
        _(
            "With a land-use layer, each place is judged by its own limit, and farmland that needs warning "
            "signs is outlined. Without one, the result is only the area above 4 kV/m."
        ),
    )
    example = "POINTS=survey.gpkg FIELD=e_kv_m OUTPUT=e.tif CONTOURS=contours.gpkg EXCEEDANCE=above.gpkg"

    def declare(self) -> list[Any]:
        return [
            p.features(
                "POINTS",
                _("Measured points"),
                p.POINTS,
                help=_("The judged points of a survey, or any points with a column of field values."),
            ),
            p.helped(
                QgsProcessingParameterField(
                    "FIELD", str(_("Mapped column")), E_FIELD, "POINTS", optional=True
                ),
                _(
                    "Its name must state its unit, as those of a survey's "
                    "result do, for a limit to be marked."
                ),
            ),
            *common.span_parameters(),
            *common.land_use_parameters(),
            p.number(
                "PIXEL_SIZE",
                _("Pixel size (m)"),
                low=0,
                help=_("If empty, a round size from 0.1 m up is chosen to suit the area."),
            ),
            *p.advanced(
                p.number(
                    "STRIP_WIDTH",
                    _("Width that a lone transect stands for (m)"),
                    MapSettings.strip_width_m,
                    0.1,
                    50,
                    help=_(
                        "A transect with no neighbour is drawn as a strip this wide, and a lone point as a "
                        "disc."
                    ),
                ),
                p.number(
                    "MAX_GAP",
                    _("Join transects up to this far apart (m)"),
                    MapSettings.max_gap_m,
                    0,
                    help=_(
                        "The field is interpolated along the span between "
                        "transects that are at most this far "
                        "apart."
                    ),
                ),
            ),
            *common.limit_parameters(),
            p.raster_output("OUTPUT", _("Heat map")),
            p.sink("CONTOURS", outputs.CONTOURS),
            p.sink("EXCEEDANCE", outputs.EXCEEDANCE),
            p.number_output("CV_RMS", _("Cross-validation error, RMS")),
            p.number_output("CV_PERCENT", _("Cross-validation error (% of the peak)")),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.emf.maps.contours import Contours
        from ...engine.emf.maps.heat_map import heat_map

        settings = job.numbers(pixel_m="PIXEL_SIZE", strip_width_m="STRIP_WIDTH", max_gap_m="MAX_GAP")
        points, field = job.features("POINTS"), job.text("FIELD") or E_FIELD
        heat = heat_map(
            points, field, common.spans_of(job), MapSettings(**settings), common.limits_of(job), job.log
        )
        if path := job.raster(
            "OUTPUT", HEAT_MAP, heat_style(heat.map.highest, heat.map.unit, heat.map.limit)
        ):
            heat.write(path)
        contours, crs = Contours(heat), getattr(points, "crs", None)
        if job.is_given("CONTOURS"):
            job.write("CONTOURS", contours.lines(crs))
        if job.is_given("EXCEEDANCE"):
            job.write("EXCEEDANCE", contours.exceedance(crs, job.features("LAND_USE"), job.log))
        for name, error in (("CV_RMS", heat.cv_rms), ("CV_PERCENT", heat.cv_percent)):
            job.results[name] = None if math.isnan(error) else error
