"""The map and the locator, with their grids, the scale bar and the north arrow."""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgis.core import (
    QgsBasicNumericFormat,
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemMapOverview,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLineSymbol,
    QgsMapLayer,
    QgsRectangle,
    QgsScaleBarSettings,
    QgsUnitTypes,
)

from ....engine.export.sheets.views import View
from .template import embed
from .text import sheet_font, text_format

Grid = QgsLayoutItemMapGrid
_WIDEST_GRID_CELL_MM = 75
_SMALLEST_MARK_MM = 2
_BAR_SEGMENTS, _LONGEST_BAR_MM = 4, 64
_NORTH_ARROW = b"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 44 72" width="44" height="72">
<g stroke="#000" stroke-width="1" stroke-linejoin="round">
<path d="M22 20 12 68 22 58Z" fill="#000"/><path d="M22 20 32 68 22 58Z" fill="#fff"/>
<path d="M17 16V3L27 16V3" fill="none" stroke-width="1.8"/></g></svg>"""


def show(frame: QgsLayoutItemMap, view: View, layers: Sequence[QgsMapLayer]) -> None:
    frame.setAtlasDriven(False)
    frame.setFollowVisibilityPreset(False)
    frame.setCrs(QgsCoordinateReferenceSystem.fromWkt(view.crs_wkt))
    frame.setLayers(layers)
    frame.setKeepLayerSet(True)
    frame.setExtent(QgsRectangle(*(view.centre - view.size_m / 2), *(view.centre + view.size_m / 2)))
    frame.setMapRotation(view.rotation)


def add_metric_grid(frame: QgsLayoutItemMap, view: View) -> None:
    step_m = view.step_m(min(_WIDEST_GRID_CELL_MM, frame.rect().width() / 2))
    grid = _grid(frame, step_m, step_m, Grid.AnnotationDirection.Vertical, 6.5)
    grid.setCrs(frame.crs())
    grid.setAnnotationFormat(Grid.AnnotationFormat.Decimal)
    if view.rotation:  # The figures say which they are: X to the north, Y to the east.
        grid.setAnnotationFormat(Grid.AnnotationFormat.CustomFormat)
        grid.setAnnotationExpression("if(@grid_axis = 'x', 'Y ', 'X ') || to_int(@grid_number)")
        is_sideways = 45 < abs(view.rotation) < 135
        for side, is_northing in (
            (Grid.BorderSide.Left, not is_sideways),
            (Grid.BorderSide.Bottom, is_sideways),
        ):
            grid.setAnnotationDisplay(
                Grid.DisplayMode.LatitudeOnly if is_northing else Grid.DisplayMode.LongitudeOnly, side
            )


def add_graticule(frame: QgsLayoutItemMap, view: View) -> None:
    grid = _grid(frame, *view.step_deg(2), Grid.AnnotationDirection.Horizontal, 6)
    grid.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    grid.setAnnotationFormat(Grid.AnnotationFormat.DecimalWithSuffix)


def _grid(
    frame: QgsLayoutItemMap, step_x: float, step_y: float, left: object, points: float
) -> QgsLayoutItemMapGrid:
    """A template's own grid keeps its look."""
    if not frame.grids().size():
        grid = Grid("LineSite", frame)
        frame.grids().addGrid(grid)
        grid.setLineSymbol(QgsLineSymbol.createSimple({"color": "110,110,110,90", "width": "0.1"}))
        grid.setAnnotationEnabled(True)
        grid.setAnnotationTextFormat(text_format(sheet_font(points)))
        grid.setAnnotationFrameDistance(1.3)
        grid.setAnnotationDirection(left, Grid.BorderSide.Left)
        grid.setAnnotationDisplay(Grid.DisplayMode.LatitudeOnly, Grid.BorderSide.Left)
        grid.setAnnotationDisplay(Grid.DisplayMode.LongitudeOnly, Grid.BorderSide.Bottom)
        grid.setAnnotationDisplay(Grid.DisplayMode.HideAll, Grid.BorderSide.Right)
        grid.setAnnotationDisplay(Grid.DisplayMode.HideAll, Grid.BorderSide.Top)
    grid = frame.grids().grid(0)
    grid.setEnabled(True)
    grid.setUnits(Grid.GridUnit.MapUnit)
    grid.setIntervalX(step_x)
    grid.setIntervalY(step_y)
    grid.setAnnotationPrecision(max(-math.floor(math.log10(min(step_x, step_y))), 0))
    return grid


def mark_extent(locator: QgsLayoutItemMap, frame: QgsLayoutItemMap) -> None:
    if not locator.overviews().size():
        overview = QgsLayoutItemMapOverview("LineSite", locator)
        is_legible = frame.rect().width() * frame.scale() / locator.scale() > _SMALLEST_MARK_MM
        look = {
            "color": "213,94,0,40",
            "outline_color": "213,94,0",
            "outline_width": "0.5" if is_legible else "2",
            "joinstyle": "miter",
        }
        overview.setFrameSymbol(QgsFillSymbol.createSimple(look))
        locator.overviews().addOverview(overview)
    locator.overviews().overview(0).setLinkedMap(frame)


def fit_scale_bar(bar: QgsLayoutItemScaleBar, frame: QgsLayoutItemMap, view: View) -> None:
    step_m = view.step_m(_LONGEST_BAR_MM / _BAR_SEGMENTS)
    bar.setLinkedMap(frame)
    bar.setTextFormat(text_format(sheet_font(7)))
    numbers = QgsBasicNumericFormat()
    numbers.setShowThousandsSeparator(False)
    bar.setNumericFormat(numbers)
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceMeters)
    bar.setUnitLabel("km" if step_m >= 1000 else "m")
    bar.setMapUnitsPerScaleBarUnit(1000 if step_m >= 1000 else 1)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFixed)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(_BAR_SEGMENTS)
    bar.setUnitsPerSegment(step_m)
    bar.resizeToMinimumWidth()


def point_north(arrow: QgsLayoutItemPicture, frame: QgsLayoutItemMap) -> None:
    """To true north, from which the results' bearings are measured."""
    if not arrow.picturePath():
        embed(arrow, _NORTH_ARROW)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)
    arrow.setLinkedMap(frame)
