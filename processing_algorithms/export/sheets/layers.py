"""The package's own copies of the results, in one GeoPackage, styled in the sheets' language."""

from __future__ import annotations

import re
import shutil
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsColorRampShader,
    QgsCoordinateTransformContext,
    QgsExpression,
    QgsFeatureRenderer,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ....engine.export.sheets.album import SHEETS_COLUMN
from ....engine.export.sheets.map_layers import TOWERS
from ....engine.log import InputError
from ....engine.messages import Language, _
from ...bridge.styling import Style
from ...bridge.writing import Rows
from .text import plain

MAP_VARIABLE = "linesite_map"
"""Set on each layout. One layer serves all the sheets, and shows on each only the rows that name it."""

_ON_THIS_MAP = f"""(@{MAP_VARIABLE} IS NULL OR "{SHEETS_COLUMN}" LIKE '%,' || @{MAP_VARIABLE} || ',%')"""
# QGIS wraps a label only at spaces, which a long Chinese name does not have.
_BREAK_LONG_WORDS = r"regexp_replace({}, '([\\x{{2E80}}-\\x{{FFEF}}]{{14}}|\\S{{28}})(?=\\S{{2}})', '\\1\n')"
# The end of a long name, without its line's: “N123” of “±800kV某线N123”, “A0123” of “BEN-HAY-A0123”.
_TOWER_NUMBER = r"regexp_replace({}, '^(?=.{{9}}).*?([A-Za-z]?\\d+([+-]\\d)?\\D{{0,2}})$', '\\1')"
_WITHOUT_UNDERSCORES = "replace({}, array('d_CG', 'd_PG'), array('dCG', 'dPG'))"
_DEEPEST_SHADE = QColor(70, 60, 50, 52)
RASTER_OPACITY = 0.8  # Lets the base map show, and the points and their labels stand out.


class Store:
    """A folder of data. Layers and files get names of their own, whatever the user's were."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        self.folder, self.geopackage = folder, folder / "layers.gpkg"
        self._names: set[str] = set()

    def free_name(self, stem: str) -> str:
        name = next(
            n for n in (stem, *(f"{stem}_{i + 2}" for i in range(len(self._names)))) if n not in self._names
        )
        self._names.add(name)
        return name

    def table(self, stem: str) -> tuple[Any, str]:
        """The options that write a new table, and its source."""
        options, actions = QgsVectorFileWriter.SaveVectorOptions(), QgsVectorFileWriter.ActionOnExistingFile
        options.driverName, options.layerName, options.fileEncoding = "GPKG", self.free_name(stem), "UTF-8"
        options.layerOptions = ["FID=linesite_fid", "GEOMETRY_NAME=linesite_shape"]
        if self.geopackage.exists():
            options.actionOnExistingFile = actions.CreateOrOverwriteLayer
        return options, f"{self.geopackage.as_posix()}|layername={options.layerName}"

    def write(self, rows: Rows) -> str:
        options, source = self.table(rows.output.key)
        writer = QgsVectorFileWriter.create(
            str(self.geopackage), *rows.layout(), QgsCoordinateTransformContext(), options
        )
        try:
            if writer.hasError():
                raise InputError(
                    _(
                        "Cannot write {file}: {reason}",
                        file=self.geopackage.name,
                        reason=writer.errorMessage(),
                    )
                )
            rows.fill(writer, self.geopackage.name)
        finally:
            sip.delete(writer)  # Closes the file.
        return source

    def copy(self, file: Path, stem: str) -> Path:
        return Path(shutil.copyfile(file, self.folder / f"{self.free_name(stem)}{file.suffix}"))


def result_layer(source: str, rows: Rows, language: Language) -> QgsVectorLayer:
    output, options = rows.output, QgsVectorLayer.LayerOptions(False)
    layer = QgsVectorLayer(source, output.title.render(language), "ogr", options)
    Style(output.key, output.fields).apply(layer, language)
    if SHEETS_COLUMN in rows.types:
        layer.setRenderer(_by_map(layer.renderer(), layer.name()))
    prepare_labels(layer, "name" if output.key == TOWERS.key else "tower")
    return layer


def raster_layer(file: Path, name: str, style: Style, language: Language) -> QgsRasterLayer:
    layer = QgsRasterLayer(file.as_posix(), name)
    style.apply(layer, language)
    layer.renderer().setOpacity(RASTER_OPACITY)
    return layer


def shading_layer(file: Path, name: str) -> QgsRasterLayer:
    """Clear on lit slopes, so that a base map shows through."""
    layer, clear = QgsRasterLayer(file.as_posix(), name), QColor(_DEEPEST_SHADE)
    clear.setAlpha(0)
    ramp, shader = QgsColorRampShader(0, 1), QgsRasterShader(0, 1)
    ramp.setColorRampItemList([ramp.ColorRampItem(0, clear), ramp.ColorRampItem(1, _DEEPEST_SHADE)])
    shader.setRasterShaderFunction(ramp)
    layer.setRenderer(QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader))
    layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
    return layer


def _by_map(renderer: QgsFeatureRenderer, name: str) -> QgsRuleBasedRenderer:
    rules = QgsRuleBasedRenderer.convertFromRenderer(renderer)
    classes = rules.rootRule().children()
    known = " OR ".join(
        f"({rule.filterExpression()})" for rule in classes if rule.filterExpression() and not rule.isElse()
    )
    for rule in classes:
        own = f"NOT coalesce({known or 'false'}, false)" if rule.isElse() else rule.filterExpression()
        rule.setIsElse(False)
        rule.setFilterExpression(f"({own}) AND {_ON_THIS_MAP}" if own else _ON_THIS_MAP)
        rule.setLabel(rule.label() or name)
    return rules


def prepare_labels(layer: QgsVectorLayer, tower_column: str | None = None) -> None:
    """For print: in a searchable font, with long words broken, short tower numbers and no underscores."""
    labeling = layer.labeling()
    for provider in labeling.subProviders() if labeling else []:
        settings = labeling.settings(provider)
        format_ = settings.format()
        format_.setFont(plain(format_.font()))
        settings.setFormat(format_)
        text = (
            settings.fieldName if settings.isExpression else QgsExpression.quotedColumnRef(settings.fieldName)
        )
        if tower_column:
            text, count = re.subn(
                rf'"?\b{tower_column}\b"?', lambda name: _TOWER_NUMBER.format(name[0]), text
            )
            settings.scaleVisibility &= not count  # A tower that the tables name is labelled at any scale.
            text = _WITHOUT_UNDERSCORES.format(text)
        settings.fieldName, settings.isExpression = _BREAK_LONG_WORDS.format(text), True
        labeling.setSettings(settings, provider)
