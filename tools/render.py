"""Draw results in their stored styles: ``python3 tools/render.py map.png top.gpkg … bottom.tif``."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import headless


def load(path: Path) -> Any:
    from qgis.core import QgsRasterLayer, QgsVectorLayer

    return (QgsRasterLayer if path.suffix == ".tif" else QgsVectorLayer)(str(path), path.stem)


def render(png: Path, layers: Sequence[Any], size: tuple[int, int] = (1600, 1000)) -> None:
    """The first layer is on top, and gives the CRS."""
    from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings
    from qgis.PyQt.QtCore import QSize

    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(120)
    settings.setExtent(settings.fullExtent().scaled(1.1))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(str(png))


if __name__ == "__main__":
    headless.start_qgis()
    render(Path(sys.argv[1]), [load(Path(name)) for name in sys.argv[2:]])
