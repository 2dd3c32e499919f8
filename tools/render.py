"""Draw results in their stored styles: ``python3 tools/render.py map.png top.gpkg … bottom.tif``."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import headless


def load(path: Path) -> Any:
    """A layer in its stored style. An input, such as route.gpkg, takes any style of its name."""
    from qgis.core import QgsRasterLayer, QgsVectorLayer

    from linesite.processing_algorithms.bridge.styling import RUN_PROPERTY, Style

    layer = (QgsRasterLayer if path.suffix == ".tif" else QgsVectorLayer)(
        str(path), path.stem.replace("-", " ")
    )
    if not layer.customProperty(RUN_PROPERTY):
        Style(path.stem.replace("-", "_")).apply(layer)
    return layer


def render(png: Path, layers: Sequence[Any]) -> None:
    """A map with a legend and a scale bar. The first layer is on top, and gives the CRS."""
    from qgis import core
    from qgis.PyQt.QtCore import QRectF

    project = core.QgsProject()
    project.setEllipsoid("EPSG:7019")
    project.addMapLayers(layers)
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(340, 170))
    map_, legend = core.QgsLayoutItemMap(layout), core.QgsLayoutItemLegend(layout)
    scale_bar = core.QgsLayoutItemScaleBar(layout)

    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    map_.attemptSetSceneRect(QRectF(0, 0, 265, 170))
    map_.setCrs(layers[0].crs())
    map_.setLayers(layers)
    map_.zoomToExtent(settings.fullExtent().scaled(1.2))
    for item in (map_, legend, scale_bar):
        layout.addLayoutItem(item)

    legend.setLinkedMap(map_)
    legend.setLegendFilterByMapEnabled(True)
    for part in (core.QgsLegendStyle.Style.Subgroup, core.QgsLegendStyle.Style.SymbolLabel):
        font = legend.styleFont(part)
        font.setPointSize(9)
        legend.setStyleFont(part, font)
    legend.attemptMove(core.QgsLayoutPoint(266, 4))
    scale_bar.setLinkedMap(map_)
    scale_bar.applyDefaultSize(scale_bar.guessUnits())
    scale_bar.attemptMove(core.QgsLayoutPoint(6, 154))
    core.QgsLayoutExporter(layout).renderPageToImage(0, dpi=120).save(str(png))


if __name__ == "__main__":
    headless.start_qgis()
    render(Path(sys.argv[1]), [load(Path(name)) for name in sys.argv[2:]])
