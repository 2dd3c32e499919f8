"""The style of a raster of field values."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ..engine.messages import Language

HEAT_MAP = "emf_heatmap"


def heat_style(
    highest: float, unit: str, limit: float | None, language: Language | None = None
) -> Callable[[QgsRasterLayer], None]:
    """The `adjust` of ``job.raster(name, HEAT_MAP, adjust)``: a ramp from zero that marks the limit."""
    from ..engine.ramp import colour_stops

    stops = colour_stops(highest, unit, limit, language)

    def adjust(layer: QgsRasterLayer) -> None:
        ramp = QgsColorRampShader(0, stops[-1].value)
        ramp.setColorRampItemList(
            [QgsColorRampShader.ColorRampItem(value, QColor(colour), label) for value, colour, label in stops]
        )
        legend = QgsColorRampLegendNodeSettings()
        legend.setUseContinuousLegend(False)  # A continuous legend labels only its two ends.
        ramp.setLegendSettings(legend)
        shader = QgsRasterShader(0, stops[-1].value)
        shader.setRasterShaderFunction(ramp)
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
        renderer.setClassificationMin(0)
        renderer.setClassificationMax(stops[-1].value)
        layer.setRenderer(renderer)

    return adjust
