"""Giving a result its style, in the user's language and in a font that has Simplified Chinese."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from qgis.core import (
    QgsFontUtils,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
)
from qgis.PyQt.QtGui import QGuiApplication
from qgis.PyQt.QtXml import QDomDocument

from ...engine.fonts import CHINESE_FONTS
from ...engine.messages import Language, current_language, translate
from ...engine.outputs import Field
from .attribute_table import present
from .closing import temporary
from .geopackage import STYLE_DESCRIPTION, is_geopackage, may_have_styles

STYLES = Path(__file__).parents[2] / "styles"
RUN_PROPERTY = "linesite/run"
_RUN_KEYS = {"version", "algorithm", "time", "parameters", "inputs"}


@cache
def font_family() -> str:
    """Left to itself, Qt takes the Japanese face of a CJK font."""
    if not isinstance(QGuiApplication.instance(), QGuiApplication):
        return CHINESE_FONTS[0]
    return next(filter(QgsFontUtils.fontFamilyOnSystem, CHINESE_FONTS), CHINESE_FONTS[0])


@dataclass(frozen=True)
class Style:
    """``styles/<key>.qml``, the look of its `fields`, and the record of the run that made the layer.

    `adjust` fits the style to one result, such as a colour ramp to its range. `cells` are its columns.
    """

    key: str
    fields: tuple[Field, ...] = ()
    run: str = ""
    adjust: Callable[[QgsMapLayer], None] | None = None
    cells: Mapping[str, Sequence[Any]] | None = None

    def apply(self, layer: QgsMapLayer, language: Language | None = None) -> None:
        language = language or current_language()
        qml = STYLES / f"{self.key}.qml"
        if layer.isSpatial() and qml.exists():
            document = QDomDocument()
            document.setContent(_localised(qml, language))
            layer.importNamedStyle(document)
        if self.adjust:
            self.adjust(layer)
        if self.fields:
            present(layer, self.key, self.fields, language, self.cells or {})
        if self.run:
            layer.setCustomProperty(RUN_PROPERTY, self.run)

    def store(self, layer: QgsMapLayer) -> bool:
        """Apply the style and make it the file's default: inside a GeoPackage, or in a .qml beside it.

        False if it did not get there.
        """
        if not layer.isValid():
            return True
        self.apply(layer)
        file = Path(layer.source().partition("|")[0])
        if layer.providerType() == "ogr" and is_geopackage(file):
            layer.saveStyleToDatabase(layer.name(), STYLE_DESCRIPTION, True, "")
            return bool(layer.listStylesInDatabase()[1])
        if layer.providerType() in ("ogr", "gdal") and file.is_file():
            return bool(layer.saveNamedStyle(str(file.with_suffix(".qml")))[1])
        return True


@contextmanager
def as_stored(layer: QgsMapLayer) -> Iterator[QgsMapLayer]:
    """A twin of a layer, with the default style of its file."""
    with temporary(layer.clone()) as twin:
        twin.removeCustomProperty(RUN_PROPERTY)
        twin.loadDefaultStyle()
        yield twin


def _may_have_a_style(layer: QgsMapLayer) -> bool:
    file = Path(layer.source().partition("|")[0])
    is_table = layer.providerType() == "ogr" and is_geopackage(file)
    return not is_table or file.with_suffix(".qml").exists() or may_have_styles(file)


def run_of(layer: QgsMapLayer) -> dict[str, Any] | None:
    """The record of the run that made a layer. Processing opens files without their styles, which hold it."""
    text = layer.customProperty(RUN_PROPERTY)
    if not text and layer.providerType() in ("ogr", "gdal") and _may_have_a_style(layer):
        with as_stored(layer) as stored:
            text = stored.customProperty(RUN_PROPERTY)
    try:
        run = json.loads(text)
    except (TypeError, ValueError):
        return None
    return run if isinstance(run, dict) and run.keys() >= _RUN_KEYS else None


def _localised(qml: Path, language: Language) -> str:
    # The file is one of the plugin's own styles.
    root = ElementTree.parse(qml).getroot()  # nosec B314
    for element in root.iter():
        if element.get("label"):
            element.set("label", translate(element.attrib["label"], language))
        if element.get("fontFamily") == CHINESE_FONTS[0]:
            element.set("fontFamily", font_family())
    return ElementTree.tostring(root, encoding="unicode")


class PostProcessor(QgsProcessingLayerPostProcessorInterface):
    """`arrive` is called when QGIS has added a result to the project."""

    # QGIS does not keep the Python half of a post-processor alive.
    _waiting: set[PostProcessor] = set()  # noqa: RUF012

    def __init__(self) -> None:
        super().__init__()
        self._waiting.add(self)

    def arrive(self, layer: QgsMapLayer) -> None:
        raise NotImplementedError

    def postProcessLayer(
        self, layer: QgsMapLayer, _context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> None:
        self.arrive(layer)
        layer.triggerRepaint()
        self._waiting.discard(self)


class StyleOnLoad(PostProcessor):
    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style

    def arrive(self, layer: QgsMapLayer) -> None:
        self._style.apply(layer)
